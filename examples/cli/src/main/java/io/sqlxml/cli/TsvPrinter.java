package io.sqlxml.cli;

import java.io.IOException;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Prints rows as tab-separated values, with a first line of column names. */
final class TsvPrinter {
    private TsvPrinter() {}

    static void print(Iterator<?> rows, CommandOutput output) throws IOException {
        for (boolean first = true; rows.hasNext(); first = false) {
            Map<?, ?> row = (Map<?, ?>) rows.next();
            output.print((first ? line(row.keySet()) : "") + line(row.values()));
        }
    }

    private static String line(Collection<?> values) {
        return values.stream().map(TsvPrinter::field).collect(Collectors.joining("\t", "", "\n"));
    }

    /** As in PostgreSQL's text format, so that a row is one line and NULL differs from any text. */
    private static String field(@Nullable Object value) {
        if (value == null) {
            return "\\N";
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
