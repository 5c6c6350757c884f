package io.sqlxml.internal.explain;

import io.sqlxml.internal.db.TableDefinition;
import io.sqlxml.internal.db.TableDefinition.ColumnDefinition;
import io.sqlxml.internal.load.schemagen.KeyPropagation;
import io.sqlxml.internal.mapping.Mapping;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Draws a mapping's tables and relationships as a Mermaid entity-relationship diagram, in a Markdown code block. */
final class MermaidDiagram {
    private MermaidDiagram() {}

    static String of(Mapping mapping, List<TableDefinition> tables) {
        Map<String, String> entities = new HashMap<>();
        StringBuilder text = new StringBuilder("```mermaid\nerDiagram\n");
        for (TableDefinition table : tables) {
            String entity = quote(table.name().toString());
            entities.put(table.name().key(), entity);
            text.append("  " + entity + " {\n");
            for (ColumnDefinition column : table.columns()) {
                String word = column.name().replaceAll("\\W", "_").replaceFirst("^(?=\\d|(?i:[PFU]K)$)", "_");
                text.append("    " + column.type().family() + " " + word + (column.generated() ? " PK" : "")
                        + (word.equals(column.name()) ? "" : " " + quote(column.name())) + "\n");
            }
            text.append("  }\n");
        }
        mapping.nodes().stream()
                .flatMap(node -> KeyPropagation.of(node).stream())
                .map(key -> "  " + entities.get(key.get(0).from().key()) + " ||--o{ "
                        + entities.get(key.get(0).to().key()) + " : "
                        + quote(key.stream().map(KeyPropagation::toColumn).collect(Collectors.joining(", "))) + "\n")
                .distinct()
                .forEach(text::append);
        return text.append("```\n").toString();
    }

    /** Quotes a name. Characters that Mermaid cannot escape are replaced by underscores. */
    private static String quote(String name) {
        return '"' + name.replaceAll("[\"%\\\\`\\p{Cntrl}]", "_") + '"';
    }
}
