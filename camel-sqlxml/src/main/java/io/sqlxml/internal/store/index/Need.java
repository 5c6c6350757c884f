package io.sqlxml.internal.store.index;

import java.util.List;
import java.util.stream.Stream;

/** What a row's index rows have to show for it to be a candidate. */
public sealed interface Need {
    /** Every row is a candidate. */
    Need NOTHING = new All(List.of());

    /**
     * A row of one of our tables. The condition has its values as hex digits and integers, not as parameters, since a
     * plan that was made for any value would scan for a rare one.
     *
     * @param valued whether it asks for a value, and so is likely to be met by few
     */
    record Probe(String table, String condition, boolean valued) implements Need {}

    record All(List<Need> parts) implements Need {}

    record Either(List<Need> parts) implements Need {}

    static Need all(List<Need> parts) {
        List<Need> flat = parts.stream()
                .flatMap(part -> part instanceof All all ? all.parts.stream() : Stream.of(part))
                .distinct()
                .toList();
        return flat.size() == 1 ? flat.get(0) : new All(flat);
    }

    static Need either(List<Need> parts) {
        List<Need> flat = parts.stream()
                .flatMap(part -> part instanceof Either either ? either.parts.stream() : Stream.of(part))
                .distinct()
                .toList();
        return flat.contains(NOTHING) ? NOTHING : flat.size() == 1 ? flat.get(0) : new Either(flat);
    }
}
