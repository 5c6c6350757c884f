package io.sqlxml.cli;

import java.math.BigDecimal;
import java.util.Collection;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.camel.Message;
import org.jspecify.annotations.Nullable;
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
        for (boolean first = true; rows.hasNext(); first = false) {
            Map<?, ?> row = (Map<?, ?>) rows.next();
            shell.output().print((first ? line(row.keySet()) : "") + line(row.values()));
        }
        return Main.DONE;
    }

    private static String line(Collection<?> values) {
        return values.stream().map(SelectCommand::field).collect(Collectors.joining("\t", "", "\n"));
    }

    /** As in PostgreSQL's text format, so that a row is one line and NULL differs from any text. */
    private static String field(@Nullable Object value) {
        if (value == null) {
            return "\\N";
        }
        if (value instanceof Boolean truth) {
            return truth ? "1" : "0";
        }
        if (value instanceof byte[] bytes) {
            return "0x" + HexFormat.of().withUpperCase().formatHex(bytes);
        }
        String text = value instanceof BigDecimal number ? number.toPlainString() : value.toString();
        return text.replace("\\", "\\\\")
                .replace("\t", "\\t")
                .replace("\n", "\\n")
                .replace("\r", "\\r");
    }
}
