package io.sqlxml.internal.load;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.write.plan.BoundInput;
import io.sqlxml.internal.write.plan.WritePlan;
import java.util.List;

/**
 * A mapping whose tables and columns have been resolved in the database catalog. Immutable.
 *
 * @param nodes indexed by {@link IndexedNode#id}
 * @param setColumns in the order of {@link LoadSettings#set}
 */
record LoadPlan(MappingIndex mappingIndex, WritePlan plan, List<NodePlan> nodes, List<SetColumn> setColumns)
        implements BoundInput {
    record SetColumn(int table, ColumnConverter converter) {}

    @Override
    public Failure withPosition(Failure failure, long line, int origin) {
        return failure.atLine(line).atPath(nodes.get(origin).indexed().node.path());
    }
}
