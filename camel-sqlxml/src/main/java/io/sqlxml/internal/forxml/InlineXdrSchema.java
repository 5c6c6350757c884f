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
            String name, boolean open, @Nullable String child, List<XdrMember> members) {}

    private final List<ElementType> types = new ArrayList<>();

    InlineXdrSchema(List<NestingLevel> levels) {
        for (int i = 0; i < levels.size(); i++) {
            List<XdrMember> members = levels.get(i).members.stream()
                    .map(member -> new XdrMember(
                            member.name(), member.element(), type(InlineSchemaType.of(member), member.column())))
                    .toList();
            types.add(new ElementType(
                    levels.get(i).name, false, i + 1 < levels.size() ? levels.get(i + 1).name : null, members));
        }
    }

    InlineXdrSchema(ExplicitModeWriter modeWriter) {
        for (ExplicitTag tag : modeWriter.tags()) {
            List<XdrMember> members = tag.columns.stream()
                    .filter(column -> !column.name().isEmpty() && column.directive() != Directive.XMLTEXT)
                    .map(InlineXdrSchema::member)
                    .toList();
            types.add(new ElementType(tag.name, true, null, members));
        }
    }

    private static XdrMember member(ExplicitColumn column) {
        String type = column.idType() != null
                ? column.idType()
                : type(InlineSchemaType.of(column.outputColumn().metadata().type()), column.outputColumn());
        return new XdrMember(
                column.name(),
                column.directive() != Directive.ATTRIBUTE,
                column.directive() == Directive.XML ? null : type);
    }

    private static String type(InlineSchemaType type, OutputColumn column) {
        if (type.xdr() == null) {
            throw column.fault(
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
            for (XdrMember member : type.members) {
                if (member.element && declared.add(member.name)) {
                    start(
                            xml,
                            "ElementType",
                            "name",
                            member.name,
                            "content",
                            member.type == null ? "mixed" : "textOnly");
                    xml.attribute("model", member.type == null ? "open" : "closed");
                    if (member.type != null) {
                        xml.attribute("dt:type", member.type);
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
        } else if (type.child != null || type.members.stream().anyMatch(XdrMember::element)) {
            start(xml, "ElementType", "name", type.name, "content", "eltOnly", "model", "closed", "order", "many");
        } else {
            start(xml, "ElementType", "name", type.name, "content", "empty", "model", "closed");
        }
        if (type.child != null) {
            empty(xml, "element", "type", type.child, "maxOccurs", "*");
        }
        for (XdrMember member : type.members) {
            if (!member.element) {
                empty(xml, "AttributeType", "name", member.name, "dt:type", requireNonNull(member.type));
            }
        }
        type.members.forEach(member -> empty(xml, member.element ? "element" : "attribute", "type", member.name));
        xml.end();
    }
}
