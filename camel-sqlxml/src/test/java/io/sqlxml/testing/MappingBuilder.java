package io.sqlxml.testing;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;

/** Writes mappings in few words. */
public final class MappingBuilder {
    private MappingBuilder() {}

    /** A schema of relationships and elements, in any order. */
    public static String schema(String... parts) {
        Map<Boolean, String> split = Arrays.stream(parts)
                .collect(Collectors.partitioningBy(part -> part.startsWith("<sql:"), Collectors.joining("\n")));
        return "<xs:schema xmlns:xs='http://www.w3.org/2001/XMLSchema' xmlns:sql='urn:schemas-microsoft-com:mapping-schema'>\n"
                + "<xs:annotation><xs:appinfo>" + split.get(true) + "</xs:appinfo></xs:annotation>\n" + split.get(false)
                + "</xs:schema>";
    }

    /** A relationship from {@code table.key} to {@code table.key}. */
    public static String link(String name, String parent, String child) {
        String[] from = parent.split("\\.", 2);
        String[] to = child.split("\\.", 2);
        return "<sql:relationship name='%s' parent='%s' parent-key='%s' child='%s' child-key='%s'/>"
                .formatted(name, from[0], from[1], to[0], to[1]);
    }

    public static String inverse(String name, String parent, String child) {
        return link(name, parent, child).replace("/>", " inverse='true'/>");
    }

    /** An element, given as its name and further attributes, with the members of {@link #type}. */
    public static String element(String head, String... members) {
        return open("element", head) + ">" + type(null, members) + "</xs:element>";
    }

    /** A member is markup, or a name with further attributes: {@code @id} for an attribute, {@code id} for an element. */
    public static String type(String name, String... members) {
        StringBuilder children = new StringBuilder();
        StringBuilder attributes = new StringBuilder();
        for (String member : members) {
            if (member.startsWith("@")) {
                attributes.append(open("attribute", member.substring(1))).append("/>");
            } else {
                children.append(member.startsWith("<") ? member : open("element", member) + "/>");
            }
        }
        return "<xs:complexType" + (name == null ? "" : " name='" + name + "'")
                + "><xs:choice minOccurs='0' maxOccurs='unbounded'>" + children + "</xs:choice>" + attributes
                + "</xs:complexType>";
    }

    private static String open(String kind, String head) {
        return "<xs:" + kind + " name='" + head.replaceFirst("^(\\S+)", "$1'");
    }
}
