package io.sqlxml.cli;

import java.util.Iterator;
import org.apache.camel.Message;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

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
    int run(Shell shell) throws Exception {
        Message result = shell.send(shell.endpoint(shell.sqlOrFile(query)), null);
        if (!(result.getBody() instanceof Iterator<?> rows)) {
            shell.print(result);
            return Main.DONE;
        }
        TabbedRows.print(rows, shell.output());
        return Main.DONE;
    }
}
