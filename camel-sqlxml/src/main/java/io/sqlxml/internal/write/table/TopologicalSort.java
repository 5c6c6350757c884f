package io.sqlxml.internal.write.table;

import io.sqlxml.internal.db.dml.RowValues;
import io.sqlxml.internal.db.dml.TargetTable;
import io.sqlxml.internal.io.PagedLongArray;
import io.sqlxml.internal.io.Sha256;
import io.sqlxml.internal.io.TempFolder;
import io.sqlxml.internal.value.Values;
import io.sqlxml.internal.write.buffer.BufferedRow;
import io.sqlxml.internal.write.buffer.PendingKey;
import io.sqlxml.internal.write.buffer.RowFile;
import io.sqlxml.internal.write.plan.WritePlan.RowReference;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Returns rows so that each follows the rows that it refers to, and otherwise in the order in which they were added. All
 * of its data moves to temporary files as it grows.
 *
 * <p>The order is only a good guess: keys are compared by a hash of their text, and a cycle of rows is cut anywhere. The
 * database still decides, and a row that comes too early waits for the next round.
 */
final class TopologicalSort implements AutoCloseable {
    private final List<RowReference> references;
    private final RowFile rows;

    /** An open hash table of the referenced keys. Each slot has a key's hash, and the number of its row plus one. */
    private final PagedLongArray slots;

    /** For each row: 0 until it is reached, and then 2 more than the number of the row that waits for it, or 1 if none. */
    private final PagedLongArray waiters;

    private long keyCount;
    private long slotCount;
    private long nextRoot;

    /** The row whose parents are being visited, or -1. */
    private long current = -1;

    TopologicalSort(List<RowReference> references, TempFolder folder) {
        this.references = references;
        rows = new RowFile(folder);
        slots = new PagedLongArray(folder);
        waiters = new PagedLongArray(folder);
    }

    /** All rows must be added before the first call of {@link #next}. */
    void add(TargetTable table, BufferedRow row) {
        rows.add(table.index, row);
        keyCount += references.stream()
                .filter(reference -> reference.parent() == table)
                .count();
    }

    /** Goes on with a depth-first search until a row has no parent left to wait for. Returns null at the end. */
    RowFile.@Nullable TableRow next() {
        if (slotCount == 0) {
            indexKeys();
        }
        while (current < 0) {
            if (nextRoot == rows.size()) {
                return null;
            } else if (waiters.get(nextRoot) == 0) {
                visit(nextRoot);
            }
            nextRoot++;
        }
        RowFile.TableRow row = rows.get(current);
        for (long parent; (parent = unvisitedParent(row)) >= 0; row = rows.get(current)) {
            visit(parent);
        }
        current = waiters.get(current) - 2;
        return row;
    }

    private void visit(long number) {
        waiters.set(number, current + 2);
        current = number;
    }

    private long unvisitedParent(RowFile.TableRow row) {
        for (RowReference reference : references) {
            long hash = reference.child().index == row.table() ? hash(reference, reference.columns(), row.row()) : 0;
            long parent = hash == 0 ? -1 : slots.get(slotOf(hash) + 1) - 1;
            if (parent >= 0 && waiters.get(parent) == 0) {
                return parent;
            }
        }
        return -1;
    }

    /** Of several rows with one key, the first is the parent. */
    private void indexKeys() {
        slotCount = 2 * keyCount + 1;
        for (long number = 0; number < rows.size(); number++) {
            RowFile.TableRow row = rows.get(number);
            for (RowReference reference : references) {
                long hash =
                        reference.parent().index == row.table() ? hash(reference, reference.parentKey(), row.row()) : 0;
                long slot = hash == 0 ? -1 : slotOf(hash);
                if (slot >= 0 && slots.get(slot) == 0) {
                    slots.set(slot, hash);
                    slots.set(slot + 1, number + 1);
                }
            }
        }
    }

    /** The index of the slot that holds the hash, or of the empty one where it belongs. */
    private long slotOf(long hash) {
        long slot = Math.floorMod(hash, slotCount);
        while (slots.get(2 * slot) != 0 && slots.get(2 * slot) != hash) {
            slot = (slot + 1) % slotCount;
        }
        return 2 * slot;
    }

    /**
     * The hash of a key of the parent table, or 0 if a part of it is missing or still to be generated. Letter case and
     * trailing blanks are ignored, as many collations do.
     */
    private static long hash(RowReference reference, int[] columns, BufferedRow row) {
        StringBuilder key = new StringBuilder().append(reference.parent().index);
        for (int column : columns) {
            Object value = PendingKey.follow(row.values[column]);
            value = value instanceof PendingKey.Given given ? given.value() : value;
            if (value == null || value == RowValues.NULL || value instanceof PendingKey) {
                return 0;
            }
            String text = Values.text(value instanceof BigDecimal number ? number.stripTrailingZeros() : value);
            key.append('\0').append(text.stripTrailing().toLowerCase(Locale.ROOT));
        }
        return Long.parseUnsignedLong(Sha256.of(key.toString()), 0, 16, 16) | 1;
    }

    @Override
    public void close() {
        rows.close();
        slots.close();
        waiters.close();
    }
}
