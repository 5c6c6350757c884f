package io.sqlxml.internal.forxml;

import static io.sqlxml.internal.forxml.InlineSchema.empty;
import static io.sqlxml.internal.forxml.InlineSchema.start;
import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.forxml.ExplicitColumn.Directive;
import io.sqlxml.internal.xml.XmlWriter;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Writes the inline XDR (XML-Data Reduced) schema that the XMLDATA option of FOR XML asks for. */
final class InlineXdrSchema implements InlineSchema {
    /** An attribute or child element. {@code type} is null if it contains markup. */
    private record XdrMember(
            String name, boolean element, @Nullable String type) {}

    private record ElementType(
            String name, boolean open, @Nullable String child, List<XdrMember> parts) {}

    private final List<ElementType> types = new ArrayList<>();

    InlineXdrSchema(List<NestingLevel> levels) {
        for (int i = 0; i < levels.size(); i++) {
            List<XdrMember> parts = levels.get(i).members.stream()
                    .map(member -> new XdrMember(
                            member.name(), member.element(), type(InlineSchemaType.of(member), member.cell())))
                    .toList();
            types.add(new ElementType(
                    levels.get(i).name, false, i + 1 < levels.size() ? levels.get(i + 1).name : null, parts));
        }
    }

    InlineXdrSchema(ExplicitModeWriter modeWriter) {
        for (ExplicitTag tag : modeWriter.tags()) {
            List<XdrMember> parts = tag.columns.stream()
                    .filter(column -> !column.name().isEmpty() && column.form() != Directive.XMLTEXT)
                    .map(InlineXdrSchema::part)
                    .toList();
            types.add(new ElementType(tag.name, true, null, parts));
        }
    }

    private static XdrMember part(ExplicitColumn column) {
        String type = column.idType() != null
                ? column.idType()
                : type(InlineSchemaType.of(column.cell().column().type()), column.cell());
        return new XdrMember(
                column.name(), column.form() != Directive.ATTRIBUTE, column.form() == Directive.XML ? null : type);
    }

    private static String type(InlineSchemaType type, OutputColumn cell) {
        if (type.xdr() == null) {
            throw cell.fault(
                    6848, "has the type " + type.xsd() + ", which XMLDATA lacks", "Cast it, or use XMLSCHEMA.");
        }
        return type.xdr();
    }

    @Override
    public String namespace() {
        return "x-schema:#Schema1";
    }

    @Override
    public void writeTo(XmlWriter xml) {
        start(
                xml,
                "Schema",
                "name",
                "Schema1",
                "xmlns",
                "urn:schemas-microsoft-com:xml-data",
                "xmlns:dt",
                "urn:schemas-microsoft-com:datatypes");
        Set<String> declared = new HashSet<>();
        for (ElementType type : types) {
            write(type, xml);
            for (XdrMember part : type.parts) {
                if (part.element && declared.add(part.name)) {
                    start(xml, "ElementType", "name", part.name, "content", part.type == null ? "mixed" : "textOnly");
                    xml.attribute("model", part.type == null ? "open" : "closed");
                    if (part.type != null) {
                        xml.attribute("dt:type", part.type);
                    }
                    xml.end();
                }
            }
        }
        xml.end();
    }

    private static void write(ElementType type, XmlWriter xml) {
        if (type.open) {
            start(xml, "ElementType", "name", type.name, "content", "mixed", "model", "open");
        } else if (type.child != null || type.parts.stream().anyMatch(XdrMember::element)) {
            start(xml, "ElementType", "name", type.name, "content", "eltOnly", "model", "closed", "order", "many");
        } else {
            start(xml, "ElementType", "name", type.name, "content", "empty", "model", "closed");
        }
        if (type.child != null) {
            empty(xml, "element", "type", type.child, "maxOccurs", "*");
        }
        for (XdrMember part : type.parts) {
            if (!part.element) {
                empty(xml, "AttributeType", "name", part.name, "dt:type", requireNonNull(part.type));
            }
        }
        type.parts.forEach(part -> empty(xml, part.element ? "element" : "attribute", "type", part.name));
        xml.end();
    }
}
