package io.sqlxml.internal.store.index;

import java.util.List;
import java.util.stream.Stream;

/**
 * A condition on index tables that narrows a query to candidate rows. Every row that matches the query meets it, but a
 * row that meets it need not match. For example, {@code x.exist('/a[@b = "c"]') = 1} requires a node row with the path
 * {@code /a/@b} and the value {@code c}.
 */
public sealed interface IndexCondition {
    /** The condition that every row meets, for when no index can help. */
    IndexCondition ALL_ROWS = new AllOf(List.of());

    /**
     * Requires a row in an index table. The SQL condition has its values as literals (only hex digits and integers),
     * not as parameters, since a generic query plan would scan the table even for a rare value.
     *
     * @param testsValue whether it tests a value and not just a path, and so is likely to be selective
     */
    record Probe(String table, String condition, boolean testsValue) implements IndexCondition {}

    record AllOf(List<IndexCondition> parts) implements IndexCondition {}

    record AnyOf(List<IndexCondition> parts) implements IndexCondition {}

    static IndexCondition allOf(List<IndexCondition> parts) {
        List<IndexCondition> flat = parts.stream()
                .flatMap(part -> part instanceof AllOf all ? all.parts.stream() : Stream.of(part))
                .distinct()
                .toList();
        return flat.size() == 1 ? flat.get(0) : new AllOf(flat);
    }

    static IndexCondition anyOf(List<IndexCondition> parts) {
        List<IndexCondition> flat = parts.stream()
                .flatMap(part -> part instanceof AnyOf any ? any.parts.stream() : Stream.of(part))
                .distinct()
                .toList();
        return flat.contains(ALL_ROWS) ? ALL_ROWS : flat.size() == 1 ? flat.get(0) : new AnyOf(flat);
    }
}
