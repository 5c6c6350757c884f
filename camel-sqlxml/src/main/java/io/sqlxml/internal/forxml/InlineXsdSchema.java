package io.sqlxml.internal.forxml;

import static io.sqlxml.internal.forxml.InlineSchema.empty;
import static io.sqlxml.internal.forxml.InlineSchema.start;

import io.sqlxml.internal.forxml.NestingLevel.Member;
import io.sqlxml.internal.tsql.syntax.ForXmlClause;
import io.sqlxml.internal.xml.XmlNames;
import io.sqlxml.internal.xml.XmlWriter;
import java.util.List;
import javax.xml.XMLConstants;
import org.jspecify.annotations.Nullable;

/** Writes the inline W3C XML Schema that the XMLSCHEMA option of FOR XML asks for. */
record InlineXsdSchema(String namespace, ForXmlClause clause, List<NestingLevel> levels) implements InlineSchema {
    private static final String SQL_TYPES = "http://schemas.microsoft.com/sqlserver/2004/sqltypes";

    @Override
    public void writeTo(XmlWriter xml) {
        start(xml, "xsd:schema", "targetNamespace", namespace);
        if (clause.mode() != ForXmlClause.Mode.RAW) {
            xml.attribute("xmlns:schema", namespace);
        }
        xml.attribute("xmlns:xsd", XMLConstants.W3C_XML_SCHEMA_NS_URI);
        xml.attribute("xmlns:sqltypes", SQL_TYPES);
        xml.attribute("elementFormDefault", "qualified");
        empty(xml, "xsd:import", "namespace", SQL_TYPES, "schemaLocation", SQL_TYPES + "/sqltypes.xsd");
        for (int i = 0; i < levels.size(); i++) {
            write(levels.get(i), i + 1 < levels.size() ? levels.get(i + 1) : null, xml);
        }
        xml.end();
    }

    private void write(NestingLevel level, @Nullable NestingLevel child, XmlWriter xml) {
        start(xml, "xsd:element", "name", level.name);
        xml.start("xsd:complexType");
        List<Member> elements = level.members.stream().filter(Member::element).toList();
        if (!elements.isEmpty() || child != null) {
            xml.start("xsd:sequence");
            for (int i = 0; i < elements.size(); ) {
                Member first = elements.get(i);
                int count = 0;
                do {
                    count++;
                } while (++i < elements.size() && merges(first, elements.get(i)));
                element(first, count, xml);
            }
            if (child != null) {
                empty(xml, "xsd:element", "ref", "schema:" + child.name, "minOccurs", "0", "maxOccurs", "unbounded");
            }
            xml.end();
        }
        for (Member member : level.members) {
            if (!member.element() && !XmlNames.isDeclaration(member.name())) {
                declare("xsd:attribute", member, isNullable(member) ? List.of() : List.of("use", "required"), xml);
            }
        }
        xml.end();
        xml.end();
    }

    /**
     * Whether two adjacent elements must share one declaration. Two optional ones of the same name would make the
     * content model ambiguous.
     */
    private boolean merges(Member a, Member b) {
        return !clause.xsiNil()
                && isNullable(a)
                && isNullable(b)
                && a.name().equals(b.name())
                && InlineSchemaType.of(a).equals(InlineSchemaType.of(b));
    }

    private void element(Member member, int count, XmlWriter xml) {
        if (member.name().isEmpty()) {
            empty(xml, "xsd:any", "processContents", "skip", "minOccurs", "0", "maxOccurs", "unbounded");
        } else if (clause.xsiNil()) {
            declare("xsd:element", member, List.of("nillable", "1"), xml);
        } else if (count > 1) {
            declare("xsd:element", member, List.of("minOccurs", "0", "maxOccurs", String.valueOf(count)), xml);
        } else {
            declare("xsd:element", member, isNullable(member) ? List.of("minOccurs", "0") : List.of(), xml);
        }
    }

    private static boolean isNullable(Member member) {
        return member.column().metadata().nullable();
    }

    private static void declare(String kind, Member member, List<String> attributes, XmlWriter xml) {
        InlineSchemaType type = InlineSchemaType.of(member);
        start(xml, kind, "name", member.name());
        if (type.facets().isEmpty()) {
            xml.attribute("type", "sqltypes:" + type.xsd());
        }
        for (int i = 0; i < attributes.size(); i += 2) {
            xml.attribute(attributes.get(i), attributes.get(i + 1));
        }
        if (!type.facets().isEmpty()) {
            xml.start("xsd:simpleType");
            start(xml, "xsd:restriction", "base", "sqltypes:" + type.xsd());
            type.facets().forEach((facet, value) -> empty(xml, "xsd:" + facet, "value", value.toString()));
            xml.end();
            xml.end();
        }
        xml.end();
    }
}
