package io.sqlxml.internal.load.schemagen;

import io.sqlxml.internal.db.TableName;
import io.sqlxml.internal.mapping.MappingNode;
import io.sqlxml.internal.mapping.RelationshipStep;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The way in which one column of a relationship's key travels during a load. */
public record KeyPropagation(TableName from, String fromColumn, TableName to, String toColumn) {

    /** One list for each link of the node. The middle row of a chain takes a key from each end, inverse or not. */
    public static List<List<KeyPropagation>> of(MappingNode node) {
        List<List<KeyPropagation>> flows = new ArrayList<>();
        for (RelationshipStep link : node.links()) {
            boolean upwards = link.inverse()
                    || (!flows.isEmpty() && flows.size() == node.links().size() - 1);
            flows.add(IntStream.range(0, link.parentKey().size())
                    .mapToObj(i -> new KeyPropagation(
                            link.parent(),
                            link.parentKey().get(i),
                            link.child(),
                            link.childKey().get(i)))
                    .map(flow ->
                            upwards ? new KeyPropagation(flow.to, flow.toColumn, flow.from, flow.fromColumn) : flow)
                    .toList());
        }
        return flows;
    }
}
