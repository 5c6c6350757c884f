package io.sqlxml.cli;

import io.sqlxml.SqlXmlConstants;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The commands for bcp data files. */
@Command(
        name = "bcp",
        description = "Load, export and read SQL Server's bcp data files.",
        subcommands = {BcpCommand.In.class, BcpCommand.Out.class, BcpCommand.Rows.class, BcpCommand.Generate.class})
final class BcpCommand {
    @Command(name = "in", description = "Load data files into a table.")
    static final class In extends EndpointCommand {
        @Parameters(index = "0", paramLabel = "TABLE")
        String table = "";

        @Parameters(
                index = "1..*",
                arity = "1..*",
                paramLabel = "FILE",
                description = "Plain or compressed; - for standard input.")
        List<String> files = new ArrayList<>();

        @Mixin
        BcpFlags bcp = new BcpFlags();

        In() {
            super("bcpIn", "table");
        }

        @Override
        int run(CommandContext context) throws Exception {
            bcp.apply(context, "fcwntrFLmekECb");
            context.options().put("table", table);
            return FileLoader.run(context, bcp.format(context), files);
        }
    }

    @Command(name = "out", aliases = "queryout", description = "Export a table or a query as a data file.")
    static final class Out extends EndpointCommand {
        private static final Pattern QUERY =
                Pattern.compile("(?i)[\\s(;]*+(?:(?:SELECT|WITH)[\\s*(\\[]|--|/\\*)|-$|.*\\.sql$");

        @Parameters(
                index = "0",
                paramLabel = "TABLE_OR_QUERY",
                description = "A table, a SELECT, or a .sql file that holds one.")
        String source = "";

        @Parameters(index = "1", arity = "0..1", paramLabel = "FILE", description = "The same as -o.")
        @Nullable
        String file;

        @Mixin
        BcpFlags bcp = new BcpFlags();

        Out() {
            super("bcpOut", "table", "query");
        }

        @Override
        @Nullable
        String outputFile() {
            return bcp.oneOutput(file, super.outputFile());
        }

        @Override
        int run(CommandContext context) throws Exception {
            bcp.apply(context, "fcwntrFLmC");
            boolean query = QUERY.matcher(source).lookingAt();
            context.options().put(query ? "query" : "table", query ? context.sqlOrFile(source) : source);
            org.apache.camel.Message result = context.send(context.endpoint(bcp.format(context)), null);
            context.print(result);
            return Long.valueOf(0).equals(result.getHeader(SqlXmlConstants.REJECTED_COUNT)) ? Main.DONE : Main.REJECTS;
        }
    }

    @Command(name = "rows", description = "Print the records of a data file, with tabs between their columns.")
    static final class Rows extends EndpointCommand {
        @Parameters(paramLabel = "FILE", description = "Plain or compressed; - for standard input.")
        String file = "";

        @Mixin
        BcpFlags bcp = new BcpFlags();

        Rows() {
            super("bcpRows");
        }

        @Override
        int run(CommandContext context) throws Exception {
            bcp.apply(context, "fFLmC");
            Iterator<?> rows = context.send(context.endpoint(bcp.requiredFormat(context)), context.input(file))
                    .getMandatoryBody(Iterator.class);
            TsvPrinter.print(rows, context.output());
            return rows instanceof LongSupplier rejected && rejected.getAsLong() > 0 ? Main.REJECTS : Main.DONE;
        }
    }

    @Command(name = "format", description = "Generate an XML format file for a table. -f names the file to write.")
    static final class Generate extends EndpointCommand {
        @Parameters(index = "0", paramLabel = "TABLE")
        String table = "";

        @Parameters(index = "1", arity = "0..1", paramLabel = "nul", description = "Passed over, as bcp does.")
        String nul = "";

        @Mixin
        BcpFlags bcp = new BcpFlags();

        Generate() {
            super("bcpFormat");
        }

        @Override
        @Nullable
        String outputFile() {
            return bcp.oneOutput(bcp.formatFile, super.outputFile());
        }

        @Override
        int run(CommandContext context) throws Exception {
            bcp.apply(context, "fcwntrx");
            if (!bcp.xml) {
                context.terminal().err().println("sqlxml: Only XML format files are generated, as with -x.");
            }
            context.print(context.send(context.endpoint(table), null));
            return Main.DONE;
        }
    }

    private BcpCommand() {}
}
