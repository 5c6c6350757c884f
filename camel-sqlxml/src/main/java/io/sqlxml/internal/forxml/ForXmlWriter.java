package io.sqlxml.internal.forxml;

import io.sqlxml.internal.tsql.ForXml;
import io.sqlxml.internal.tsql.Row;
import io.sqlxml.internal.xml.XmlWriter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.xml.XMLConstants;
import org.jspecify.annotations.Nullable;

/**
 * Writes rows as a FOR XML clause says, wherever they come from. Making one refuses any fault in the names. It serves
 * one result at a time, and can be used again for the next.
 */
public final class ForXmlWriter {
    private final ForXml clause;
    private final Layout layout;
    private final @Nullable InlineSchema schema;
    private final Map<String, String> declarations = new LinkedHashMap<>();
    private @Nullable Target target;
    private int outerDepth;

    public ForXmlWriter(Shape shape) {
        clause = shape.clause();
        checkClause(shape);
        layout = layout(shape);
        schema = schema(clause, layout);
        if (clause.xsiNil() || layout.needsXsi()) {
            declarations.put("xmlns:xsi", XMLConstants.W3C_XML_SCHEMA_INSTANCE_NS_URI);
        }
        List<Map.Entry<String, String>> listed =
                new ArrayList<>(shape.namespaces().entrySet());
        Collections.reverse(listed);
        listed.forEach(entry ->
                declarations.put(entry.getKey().isEmpty() ? "xmlns" : "xmlns:" + entry.getKey(), entry.getValue()));
    }

    static Layout layout(Shape shape) {
        return switch (shape.clause().mode()) {
            case RAW, AUTO, NESTED -> new LevelLayout(shape);
            case EXPLICIT -> new ExplicitLayout(shape);
            case PATH -> new PathLayout(shape);
        };
    }

    private static @Nullable InlineSchema schema(ForXml clause, Layout layout) {
        if (clause.xmlSchema() != null) {
            return new XsdSchema(clause.xmlSchema(), clause, ((LevelLayout) layout).levels());
        } else if (!clause.xmlData()) {
            return null;
        }
        return layout instanceof ExplicitLayout explicit
                ? new XdrSchema(explicit)
                : new XdrSchema(((LevelLayout) layout).levels());
    }

    /** Refuses the faults that do not depend on the columns. */
    static void checkClause(Shape shape) {
        ForXml clause = shape.clause();
        if (!shape.namespaces().isEmpty() && (clause.mode() == ForXml.Mode.EXPLICIT || clause.hasSchema())) {
            throw ForXml.fault(
                    6868, "WITH XMLNAMESPACES does not go with EXPLICIT, XMLDATA or XMLSCHEMA", "Remove one.");
        } else if (clause.xsiNil() && shape.namespaces().containsKey("xsi")) {
            throw ForXml.fault(6873, "XSINIL declares the prefix xsi itself", "Remove it from WITH XMLNAMESPACES.");
        }
        if (clause.root() != null) {
            shape.checkName(clause.root(), "The root name " + clause.root());
        }
        if (!clause.rowElement().isEmpty()) {
            shape.checkName(clause.rowElement(), "The row name " + clause.rowElement());
        }
    }

    /** Writes a row of a whole result, whose top-level elements are counted. */
    public void row(Row row, XmlResult result) {
        layout.row(row, target != null ? target : open(result.writer(), true));
    }

    /** Ends a whole result. */
    public void finish(XmlResult result) {
        boolean anyRows = target != null;
        if (!anyRows && schema != null) {
            open(result.writer(), true);
        }
        finish(result.writer());
        result.finish(anyRows);
    }

    /** Writes a row of a result that is nested in another. */
    void row(Row row, XmlWriter xml) {
        layout.row(row, target != null ? target : open(xml, false));
    }

    void finish(XmlWriter xml) {
        if (target != null) {
            layout.finish(target);
            xml.endTo(outerDepth);
            target = null;
        }
    }

    private Target open(XmlWriter xml, boolean counted) {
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
            // The default namespace of the outer query's schema is not that of a subquery.
            onTop.put("xmlns", "");
        }
        if (counted) {
            xml.countFromHere();
        }
        target = new Target(xml, onTop);
        return target;
    }
}
