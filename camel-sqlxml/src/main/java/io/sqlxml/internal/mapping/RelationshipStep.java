package io.sqlxml.internal.mapping;

import io.sqlxml.internal.db.TableName;
import java.util.List;

/**
 * A join between two tables, from one {@code sql:relationship}. A node has several steps if it names a chain of
 * relationships, as for a many-to-many join. The keys are column names without delimiters, paired by position.
 *
 * @param parent the table of the outer node, whichever table holds the foreign key
 * @param inverse whether the mapping says that the outer table holds the foreign key
 */
public record RelationshipStep(
        TableName parent, List<String> parentKey, TableName child, List<String> childKey, boolean inverse) {
    public RelationshipStep {
        parentKey = List.copyOf(parentKey);
        childKey = List.copyOf(childKey);
    }
}
