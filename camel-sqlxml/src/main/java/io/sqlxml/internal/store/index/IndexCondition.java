package io.sqlxml.internal.store.index;

import java.util.List;
import java.util.stream.Stream;

/** What a row's index rows have to show for it to be a candidate. */
public sealed interface IndexCondition {
    /** Every row is a candidate. */
    IndexCondition ALL_ROWS = new AllOf(List.of());

    /**
     * A row of one of our tables. The condition has its values as hex digits and integers, not as parameters, since a
     * plan that was made for any value would scan for a rare one.
     *
     * @param testsValue whether it asks for a value, and so is likely to be met by few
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
