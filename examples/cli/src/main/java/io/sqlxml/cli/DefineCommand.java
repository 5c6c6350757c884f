package io.sqlxml.cli;

import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "define", description = "Define xml columns, schema collections and their indexes.")
final class DefineCommand extends EndpointCommand {
    @Parameters(paramLabel = "SQL_OR_FILE", description = "The script, a file that holds it, or - for standard input.")
    String script = "";

    DefineCommand() {
        super("define");
    }

    @Override
    int run(Shell shell) throws Exception {
        shell.send(shell.endpoint(shell.sqlOrFile(script)), null);
        return Main.DONE;
    }
}
