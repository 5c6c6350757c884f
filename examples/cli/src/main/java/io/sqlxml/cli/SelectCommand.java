package io.sqlxml.cli;

import java.util.Iterator;
import org.apache.camel.Message;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code sqlxml select}, which runs a SELECT that calls methods of the xml type. */
@Command(
        name = "select",
        description = "Run a SELECT with xml methods. Rows are printed with tabs between their columns.")
final class SelectCommand extends EndpointCommand {
    @Parameters(paramLabel = "SQL_OR_FILE", description = "The query, a file that holds it, or - for standard input.")
    String query = "";

    SelectCommand() {
        super("select");
    }

    @Override
    int run(CommandContext context) throws Exception {
        Message result = context.send(context.endpoint(context.sqlOrFile(query)), null);
        if (!(result.getBody() instanceof Iterator<?> rows)) {
            context.print(result);
            return Main.DONE;
        }
        TsvPrinter.print(rows, context.output());
        return Main.DONE;
    }
}
