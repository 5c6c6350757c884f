package io.sqlxml.internal.write.plan;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Sorts tables so that each is written after the tables that it refers to. Tables that form a cycle share a group. */
final class TableOrder {
    /** For each table, all those that must be written before it. */
    private final List<BitSet> before;

    TableOrder(int tables) {
        before = Stream.generate(BitSet::new).limit(tables).toList();
    }

    void require(int first, int then) {
        BitSet added = (BitSet) before.get(first).clone();
        added.set(first);
        for (int table = 0; table < before.size(); table++) {
            if (table == then || before.get(table).get(then)) {
                before.get(table).or(added);
            }
        }
    }

    /** Puts one table before another, unless the opposite order is already required. */
    void prefer(int first, int then) {
        if (first != then && !before.get(first).get(then)) {
            require(first, then);
        }
    }

    boolean waitsForItself(int table) {
        return before.get(table).get(table);
    }

    /** The groups in writing order. Tables that do not depend on each other keep their original order. */
    List<List<Integer>> groups() {
        List<List<Integer>> groups = new ArrayList<>();
        BitSet done = new BitSet();
        for (int table = 0; table < before.size(); table++) {
            place(table, done, groups);
        }
        return groups;
    }

    private void place(int table, BitSet done, List<List<Integer>> groups) {
        if (done.get(table)) {
            return;
        }
        List<Integer> group = IntStream.range(0, before.size())
                .filter(other -> other == table
                        || (before.get(table).get(other) && before.get(other).get(table)))
                .boxed()
                .toList();
        group.forEach(done::set);
        before.get(table).stream().forEach(earlier -> place(earlier, done, groups));
        groups.add(group);
    }
}
