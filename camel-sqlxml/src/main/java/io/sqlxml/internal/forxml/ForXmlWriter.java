package io.sqlxml.internal.forxml;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.tsql.run.ResultRow;
import io.sqlxml.internal.tsql.syntax.ForXmlClause;
import io.sqlxml.internal.value.ValueKind;
import io.sqlxml.internal.xml.XmlWriter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import javax.xml.XMLConstants;
import org.jspecify.annotations.Nullable;

/**
 * Writes rows from any source as the XML that a FOR XML clause describes. It writes the ROOT element, the namespace
 * declarations and the inline schema, and leaves the rows to a {@link ModeWriter}. The constructor rejects invalid
 * names.
 *
 * <p>It is not thread-safe. It writes one result at a time, and can be reused once that is finished.
 */
public final class ForXmlWriter {
    private final ForXmlClause clause;
    private final List<OutputColumn> columns;
    private final ModeWriter modeWriter;
    private final @Nullable InlineSchema schema;
    private final Map<String, String> declarations = new LinkedHashMap<>();
    private @Nullable ElementWriter elements;
    private int outerDepth;

    public ForXmlWriter(ForXmlSpec spec) {
        clause = spec.clause();
        columns = OutputColumn.of(spec);

        checkClause(spec);
        modeWriter = modeWriter(spec);
        schema = schema(clause, modeWriter);
        if (clause.xsiNil() || modeWriter.needsXsi()) {
            declarations.put("xmlns:xsi", XMLConstants.W3C_XML_SCHEMA_INSTANCE_NS_URI);
        }
        List<Map.Entry<String, String>> listed =
                new ArrayList<>(spec.namespaces().entrySet());
        Collections.reverse(listed);
        listed.forEach(entry ->
                declarations.put(entry.getKey().isEmpty() ? "xmlns" : "xmlns:" + entry.getKey(), entry.getValue()));
    }

    static ModeWriter modeWriter(ForXmlSpec spec) {
        return switch (spec.clause().mode()) {
            case RAW, AUTO, NESTED -> new RawAutoModeWriter(spec);
            case EXPLICIT -> new ExplicitModeWriter(spec);
            case PATH -> new PathModeWriter(spec);
        };
    }

    private static @Nullable InlineSchema schema(ForXmlClause clause, ModeWriter modeWriter) {
        if (clause.xmlSchema() != null) {
            return new InlineXsdSchema(clause.xmlSchema(), clause, ((RawAutoModeWriter) modeWriter).levels());
        } else if (!clause.xmlData()) {
            return null;
        }
        return modeWriter instanceof ExplicitModeWriter explicit
                ? new InlineXdrSchema(explicit)
                : new InlineXdrSchema(((RawAutoModeWriter) modeWriter).levels());
    }

    /** Makes the checks that do not depend on the columns. */
    static void checkClause(ForXmlSpec spec) {
        ForXmlClause clause = spec.clause();
        if (!spec.namespaces().isEmpty() && (clause.mode() == ForXmlClause.Mode.EXPLICIT || clause.hasSchema())) {
            throw ForXmlClause.fault(
                    6868, "WITH XMLNAMESPACES does not go with EXPLICIT, XMLDATA or XMLSCHEMA", "Remove one.");
        } else if (clause.xsiNil() && spec.namespaces().containsKey("xsi")) {
            throw ForXmlClause.fault(
                    6873, "XSINIL declares the prefix xsi itself", "Remove it from WITH XMLNAMESPACES.");
        }
        if (clause.root() != null) {
            spec.checkName(clause.root(), "The root name " + clause.root());
        }
        if (!clause.rowElement().isEmpty()) {
            spec.checkName(clause.rowElement(), "The row name " + clause.rowElement());
        }
    }

    /** Writes a row of the outermost query, whose top-level elements are counted. */
    public void row(ResultRow row, XmlResult result) {
        write(row, elements != null ? elements : open(result.writer(), true));
    }

    /** In a split result, a row is written without its unreadable values, so that its element can be marked as failed. */
    private void write(ResultRow row, ElementWriter target) {
        if (!target.xml.reportsFaults()) {
            modeWriter.row(row, target);
            return;
        }
        List<Failure> unreadable = new ArrayList<>();
        long before = target.xml.count();
        modeWriter.row(position -> readOrSubstitute(row, position, unreadable), target);
        if (!unreadable.isEmpty()) {
            modeWriter.reject(unreadable.get(0), before, target);
        }
    }

    private @Nullable Object readOrSubstitute(ResultRow row, int position, List<Failure> failures) {
        try {
            return row.get(position);
        } catch (Failure failure) {
            if (failure.kind() != Failure.Kind.DATA || position >= columns.size()) {
                throw failure;
            }
            failures.add(columns.get(position).withColumnName(failure));
            return modeWriter.substitute(position);
        }
    }

    /** Tells the result which attributes and elements hold the base64 of a binary column. */
    void declareBinaryColumns(XmlResult result) {
        Set<String> seen = new HashSet<>();
        for (OutputColumn column : columns) {
            String name = Objects.requireNonNullElse(column.metadata().name(), "");
            // A column is named Element!1!id in EXPLICIT mode, and may be named @p:id in PATH mode.
            String node = name.replaceFirst("^[^!]*![^!]*!([^!]*).*", "$1").replaceFirst("^@?([^:/]*:)?", "");
            if (seen.add(node) && column.is(ValueKind.BINARY)) {
                result.declareBinary(node, XmlResult.BinaryEncoding.BASE64);
            }
        }
    }

    /** Finishes the result of the outermost query. */
    public void finish(XmlResult result) {
        boolean anyRows = elements != null;
        if (!anyRows && schema != null) {
            open(result.writer(), true);
        }
        finish(result.writer());
        result.finish(anyRows);
    }

    /** Writes a row of a subquery into the XML of the enclosing query. */
    void row(ResultRow row, XmlWriter xml) {
        write(row, elements != null ? elements : open(xml, false));
    }

    void finish(XmlWriter xml) {
        if (elements != null) {
            modeWriter.finish(elements);
            xml.endTo(outerDepth);
            elements = null;
        }
    }

    private ElementWriter open(XmlWriter xml, boolean counted) {
        outerDepth = xml.depth();
        Map<String, String> onTop = new LinkedHashMap<>(declarations);
        if (clause.root() != null) {
            xml.start(clause.root());
            onTop.forEach(xml::attribute);
            onTop.clear();
        }
        if (schema != null) {
            schema.writeTo(xml);
            onTop.put("xmlns", schema.namespace());
        } else if (!counted && !xml.namespace("").isEmpty() && !declarations.containsKey("xmlns")) {
            // A subquery must not inherit the default namespace of the outer query's inline schema.
            onTop.put("xmlns", "");
        }
        if (counted) {
            xml.countFromHere();
        }
        elements = new ElementWriter(xml, onTop);
        return elements;
    }
}
