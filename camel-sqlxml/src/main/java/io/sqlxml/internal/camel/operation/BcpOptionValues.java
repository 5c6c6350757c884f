package io.sqlxml.internal.camel.operation;

import io.sqlxml.BcpLayoutOptions;
import io.sqlxml.BcpRecordOptions;
import io.sqlxml.internal.bcp.BcpFormat;
import io.sqlxml.internal.bcp.CodePages;
import io.sqlxml.internal.bcp.CsvQuote;
import io.sqlxml.internal.bcp.FormatGenerator;
import io.sqlxml.internal.bcp.FormatSource;
import io.sqlxml.internal.bcp.RecordRange;
import io.sqlxml.internal.error.Failure;
import org.jspecify.annotations.Nullable;

/** Checks the values of the bcp operations' options, and turns them into the engine's settings. */
final class BcpOptionValues {
    private BcpOptionValues() {}

    static RecordRange recordRange(BcpRecordOptions options) {
        long first = Math.max(1, OptionValues.atLeast(0, "firstRow", options.getFirstRow()));
        long last = options.getLastRow();
        if (last != 0 && last < first) {
            throw Failure.definition(
                    "The option lastRow cannot be " + last + ", which is before firstRow. Give " + first + " or more.");
        }
        return new RecordRange(first, last == 0 ? Long.MAX_VALUE : last);
    }

    static FormatGenerator formatGenerator(BcpLayoutOptions options, BcpRecordOptions records) {
        return new FormatGenerator(
                options.getKind(),
                options.getFieldTerminator(),
                options.getRowTerminator(),
                CodePages.named(records.getCodePage()),
                quote(records));
    }

    /** The format file that the URI names. If it names none, the format is generated from the table's columns. */
    static FormatSource formatSource(BcpLayoutOptions layout, BcpRecordOptions records, OperationContext context) {
        if (context.target().isEmpty()) {
            return formatGenerator(layout, records);
        }
        if (layout.getKind() != null || layout.getFieldTerminator() != null || layout.getRowTerminator() != null) {
            throw Failure.definition(
                    "The options kind, fieldTerminator and rowTerminator do not go with a format file. Remove them, or the file.");
        }
        BcpFormat format = formatFile(context.target(), records, context);
        return columns -> format;
    }

    static BcpFormat formatFile(String location, BcpRecordOptions records, OperationContext context) {
        return BcpFormat.read(location, context.resources(), CodePages.named(records.getCodePage()))
                .withQuote(quote(records));
    }

    private static @Nullable CsvQuote quote(BcpRecordOptions records) {
        return CsvQuote.of(records.getFormat(), records.getFieldQuote());
    }
}
