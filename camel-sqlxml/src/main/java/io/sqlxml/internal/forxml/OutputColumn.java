package io.sqlxml.internal.forxml;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.Limits;
import io.sqlxml.internal.tsql.run.ResultRow;
import io.sqlxml.internal.tsql.syntax.ForXmlClause;
import io.sqlxml.internal.tsql.translate.ResultColumn;
import io.sqlxml.internal.value.ValueKind;
import io.sqlxml.internal.xml.Markup;
import io.sqlxml.internal.xml.XmlWriter;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A column of a FOR XML result. It reads its value from a row and writes it as text or XML, adding the column's name to
 * any failure.
 */
record OutputColumn(int position, ResultColumn metadata, OutputSettings output) {
    static List<OutputColumn> of(ForXmlSpec spec) {
        return IntStream.range(0, spec.columns().size())
                .mapToObj(i -> new OutputColumn(i, spec.columns().get(i), spec.output()))
                .toList();
    }

    /** Returns the words by which an error message refers to this column. */
    String subject() {
        return "Column " + (metadata.name() != null ? metadata.name() : (position + 1) + " (which has no name)");
    }

    boolean is(ValueKind kind) {
        return metadata.type().kind() == kind;
    }

    /**
     * Creates the failure for a mistake in this column that SQL Server reports with the given error number.
     * {@code what} completes the sentence, as in "has no name".
     */
    Failure fault(int number, String what, String remedy) {
        return ForXmlClause.fault(number, subject() + " " + what, remedy).inColumn(metadata.name());
    }

    Failure withColumnName(Failure failure) {
        return failure.column() != null
                ? failure
                : failure.withText(subject() + ": ", "").inColumn(metadata.name());
    }

    @Nullable
    Object read(ResultRow row) {
        try {
            return row.get(position);
        } catch (Failure failure) {
            throw withColumnName(failure);
        }
    }

    String text(Object value) {
        return ValueFormatter.of(value, metadata.type());
    }

    /** Writes the value as text, or as nodes if it is xml-typed. */
    void writeContent(XmlWriter xml, Object value) {
        describeFaults(xml, true);
        try {
            if (value instanceof XmlFragment fragment) {
                fragment.writeTo(xml);
            } else if (is(ValueKind.XML)) {
                writeXml(xml, text(value), output.limits());
            } else {
                xml.text(text(value));
            }
        } catch (Failure failure) {
            throw withColumnName(failure);
        }
        describeFaults(xml, false);
    }

    /** Starts or stops naming this column in the faults that the writer of a split result reports. */
    void describeFaults(XmlWriter xml, boolean on) {
        if (output.split()) {
            xml.describeFaultsBy(on ? this::withColumnName : UnaryOperator.identity());
        }
    }

    /**
     * Writes a string of type xml as markup. If a default namespace is in scope, its top-level elements get
     * {@code xmlns=""} so that they do not inherit it.
     */
    private static void writeXml(XmlWriter xml, String value, Limits limits) {
        String markup = Markup.withoutDeclaration(value);
        try {
            Markup.checkContent(markup, xml.prefixes(), limits);
        } catch (Failure malformed) {
            xml.reject(malformed);
            return;
        }
        xml.markup(xml.namespace("").isEmpty() ? markup : XmlTextValue.withDeclarations(markup, Map.of("xmlns", "")));
    }
}
