package io.sqlxml.internal.load;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.jdbc.write.Source;
import io.sqlxml.internal.jdbc.write.WritePlan;
import java.util.List;

/**
 * A mapping bound to the catalogue. Immutable.
 *
 * @param nodes by the id of their shapes
 * @param setColumns in the order of {@link LoadSettings#set}
 */
record LoadPlan(WritePlan plan, List<NodePlan> nodes, List<SetColumn> setColumns) implements Source {
    record SetColumn(int table, Field field) {}

    @Override
    public Failure place(Failure failure, long line, int origin) {
        return failure.atLine(line).atPath(nodes.get(origin).shape().node.path());
    }
}
