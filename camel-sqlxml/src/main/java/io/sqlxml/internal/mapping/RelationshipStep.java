package io.sqlxml.internal.mapping;

import io.sqlxml.internal.db.TableName;
import java.util.List;

/**
 * One step of a relationship. The keys are column names without delimiters, paired by position.
 *
 * @param parent the table of the outer node, wherever the foreign key lies
 * @param inverse whether the mapping says that the outer table holds the foreign key
 */
public record RelationshipStep(
        TableName parent, List<String> parentKey, TableName child, List<String> childKey, boolean inverse) {
    public RelationshipStep {
        parentKey = List.copyOf(parentKey);
        childKey = List.copyOf(childKey);
    }
}
