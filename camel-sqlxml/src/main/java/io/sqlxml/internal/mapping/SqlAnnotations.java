package io.sqlxml.internal.mapping;

import io.sqlxml.internal.db.Identifiers;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.error.SpellingSuggestions;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.w3c.dom.Attr;
import org.w3c.dom.Element;

/**
 * The {@code sql:} attributes and inline relationships of one declaration. An annotation that has another name in XDR,
 * such as {@code map-field}, is stored under its XSD name.
 */
record SqlAnnotations(Map<String, String> values, List<Relationship> inline) {
    static final SqlAnnotations NONE = new SqlAnnotations(Map.of(), List.of());

    private static final Logger LOG = LoggerFactory.getLogger(SqlAnnotations.class);
    private static final Set<String> NAMESPACES =
            Set.of("urn:schemas-microsoft-com:mapping-schema", "urn:schemas-microsoft-com:xml-sql");
    private static final List<String> KNOWN =
            Identifiers.list("relation field relationship is-constant mapped limit-field"
                    + " limit-value overflow-field key-fields datatype prefix use-cdata encode hide max-depth identity guid"
                    + " is-mapping-schema id target-namespace");

    static boolean isSql(@Nullable String namespace) {
        return namespace != null && NAMESPACES.contains(namespace);
    }

    static boolean isRelationship(Element element) {
        return isSql(element.getNamespaceURI()) && element.getLocalName().equals("relationship");
    }

    static SqlAnnotations of(Element element, List<Relationship> inline) {
        Map<String, String> values = new HashMap<>();
        for (Attr attribute : SchemaDom.attributes(element)) {
            if (!isSql(attribute.getNamespaceURI())) {
                continue;
            }
            String name = attribute.getLocalName();
            String value = attribute.getValue();
            switch (name) {
                case "map-field" -> values.put("mapped", value);
                case "id-prefix" -> values.put("prefix", value);
                case "url-encode" -> values.put("encode", parse(name, value) ? "url" : "default");
                default -> {
                    if (KNOWN.contains(name)) {
                        values.put(name, value);
                    } else {
                        LOG.warn(
                                "{}: there is no annotation {}, so it is ignored.{}",
                                SchemaDom.location(element),
                                attribute.getName(),
                                SpellingSuggestions.didYouMean(name, KNOWN));
                    }
                }
            }
        }
        return new SqlAnnotations(Map.copyOf(values), List.copyOf(inline));
    }

    static boolean parse(String name, String value) {
        return switch (value.strip()) {
            case "1", "true" -> true;
            case "0", "false" -> false;
            default -> throw Failure.definition(name + " is \"" + value + "\". Write 1, 0, true or false.");
        };
    }

    /** Merges two sets of annotations. Where both have the same one, this set wins. */
    SqlAnnotations overriding(SqlAnnotations inherited) {
        if (inherited.isEmpty()) {
            return this;
        }
        Map<String, String> merged = new HashMap<>(inherited.values);
        if (hasRelationship()) {
            merged.remove("relationship");
        }
        merged.putAll(values);
        return new SqlAnnotations(Map.copyOf(merged), hasRelationship() ? inline : inherited.inline);
    }

    boolean isEmpty() {
        return values.isEmpty() && inline.isEmpty();
    }

    boolean hasRelationship() {
        return !values.getOrDefault("relationship", "").isBlank() || !inline.isEmpty();
    }

    boolean has(String name) {
        return values.containsKey(name);
    }

    @Nullable
    String get(String name) {
        return values.get(name);
    }

    boolean flag(String name, boolean otherwise) {
        String value = values.get(name);
        return value == null ? otherwise : parse("sql:" + name, value);
    }

    /** Returns which of the two words the annotation has, or null if it is absent. Any other value is an error. */
    @Nullable
    String choice(String name, String first, String second) {
        String value = values.get(name);
        if (value == null) {
            return null;
        }
        return Stream.of(first, second)
                .filter(value.strip()::equalsIgnoreCase)
                .findFirst()
                .orElseThrow(() -> Failure.definition(
                        "sql:" + name + " is \"" + value + "\". Write " + first + " or " + second + "."));
    }

    /** The name of a column without its delimiters, or null. */
    @Nullable
    String column(String name) {
        String value = values.get(name);
        if (value == null) {
            return null;
        }
        String column = Identifiers.single(value);
        if (column.isEmpty()) {
            throw Failure.definition("sql:" + name + " is empty. Name a column, or leave the annotation out.");
        }
        return column;
    }

    @Nullable
    String datatype() {
        String value = values.getOrDefault("datatype", "").strip();
        return value.isEmpty() ? null : value.toLowerCase(Locale.ROOT);
    }
}
