package io.sqlxml.internal.load.schemagen;

import io.sqlxml.internal.db.TableName;
import io.sqlxml.internal.mapping.MappingNode;
import io.sqlxml.internal.mapping.RelationshipStep;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Says from which column to which a load copies one column of a relationship's key. */
public record KeyPropagation(TableName from, String fromColumn, TableName to, String toColumn) {

    /** Returns one list for each relationship step of the node, with an entry for each column of that step's key. */
    public static List<List<KeyPropagation>> of(MappingNode node) {
        List<List<KeyPropagation>> propagations = new ArrayList<>();
        for (RelationshipStep step : node.relationshipSteps()) {
            boolean upwards = goesToOuterRow(node.relationshipSteps(), propagations.size());
            propagations.add(IntStream.range(0, step.parentKey().size())
                    .mapToObj(i -> new KeyPropagation(
                            step.parent(),
                            step.parentKey().get(i),
                            step.child(),
                            step.childKey().get(i)))
                    .map(propagation -> upwards
                            ? new KeyPropagation(
                                    propagation.to, propagation.toColumn, propagation.from, propagation.fromColumn)
                            : propagation)
                    .toList());
        }
        return propagations;
    }

    /**
     * Whether the step at that index copies its key from the inner row to the outer one. An inverse step does. So does
     * the last step of a chain, inverse or not, since the row of a junction table takes a key from each end.
     */
    public static boolean goesToOuterRow(List<RelationshipStep> steps, int index) {
        return steps.get(index).inverse() || (index > 0 && index == steps.size() - 1);
    }
}
