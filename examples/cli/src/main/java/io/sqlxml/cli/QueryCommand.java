package io.sqlxml.cli;

import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** {@code sqlxml query}, which runs a query with FOR XML. */
@Command(name = "query", description = "Run SELECT ... FOR XML and print the XML.")
final class QueryCommand extends EndpointCommand {
    @Parameters(paramLabel = "SQL_OR_FILE", description = "The query, a file that holds it, or - for standard input.")
    String query = "";

    QueryCommand() {
        super("query");
    }

    @Override
    int run(CommandContext context) throws Exception {
        context.print(context.send(context.endpoint(context.sqlOrFile(query)), null));
        return Main.DONE;
    }
}
