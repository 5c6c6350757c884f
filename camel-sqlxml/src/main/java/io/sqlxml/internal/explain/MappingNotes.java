package io.sqlxml.internal.explain;

import io.sqlxml.internal.db.SqlType;
import io.sqlxml.internal.db.TableDefinition;
import io.sqlxml.internal.mapping.Mapping;
import io.sqlxml.internal.mapping.MappingNode;
import io.sqlxml.internal.mapping.NodeRole;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Says what the tables that schemaGen would create do not keep of a document. */
final class MappingNotes {
    private MappingNotes() {}

    static List<String> of(Mapping mapping, List<TableDefinition> tables) {
        List<String> notes = new ArrayList<>();
        List<String> times = tables.stream()
                .flatMap(table -> table.columns().stream()
                        .filter(column -> column.type().family() == SqlType.Family.TIMESTAMP
                                || column.type().family() == SqlType.Family.TIME)
                        .map(column -> table.name() + "." + column.name()))
                .toList();
        if (!times.isEmpty()) {
            notes.add("A time's offset is not kept in " + String.join(", ", times) + ". The time is stored in UTC, so"
                    + " midnight at +01:00 becomes 23:00 on the day before. To keep it as written, give the node"
                    + " sql:datatype=\"varchar(40)\".");
        }
        Set<String> numbered = tables.stream()
                .filter(table -> table.columns().stream().anyMatch(TableDefinition.ColumnDefinition::generated))
                .map(table -> table.name().key())
                .collect(Collectors.toSet());
        for (MappingNode node : mapping.nodes()) {
            if (node.role() == NodeRole.ROW
                    && node.table() != null
                    && !node.makesNoRecord()
                    && (node.repeats() || node.relationshipSteps().isEmpty())
                    && node.keyFields().isEmpty()
                    && !numbered.contains(node.table().key())) {
                notes.add("The order of " + node.path() + " is not kept, since table " + node.table() + " has no key"
                        + " that records it. Create the table with a generated primary key, or name a column to sort by"
                        + " in sql:key-fields.");
            }
        }
        return notes;
    }
}
