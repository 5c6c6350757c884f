package io.sqlxml.cli;

import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code sqlxml define}, which runs DDL for the xml store. */
@Command(name = "define", description = "Define xml columns, schema collections and their indexes.")
final class DefineCommand extends EndpointCommand {
    @Parameters(paramLabel = "SQL_OR_FILE", description = "The script, a file that holds it, or - for standard input.")
    String script = "";

    DefineCommand() {
        super("define");
    }

    @Override
    int run(CommandContext context) throws Exception {
        context.send(context.endpoint(context.sqlOrFile(script)), null);
        return Main.DONE;
    }
}
