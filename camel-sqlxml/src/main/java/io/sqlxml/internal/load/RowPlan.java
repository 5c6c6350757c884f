package io.sqlxml.internal.load;

import io.sqlxml.internal.db.dml.RowValues;
import java.util.BitSet;

/**
 * Describes how one kind of row exchanges keys with the row around it. There is one for each node that maps to a table,
 * and one for each junction table of a relationship chain. It does not change once the plan is bound.
 */
final class RowPlan {
    /** Copies one key column between a row and the row around it. Columns are given by position. */
    static final class KeyCopy {
        final int from;
        final int to;

        /** Whether the two columns differ in type, so that the value has to be converted. */
        final boolean converts;

        /** Whether it may carry a key that the database generates. */
        boolean carriesGenerated;

        KeyCopy(int from, int to, boolean converts) {
            this.from = from;
            this.to = to;
            this.converts = converts;
        }
    }

    /** The index of its table in the write plan's targets. */
    final int table;

    /** The {@link IndexedNode#id} of its node. */
    final int origin;

    /** The keys that are copied from the enclosing row. */
    KeyCopy[] inherited = {};

    /** The keys that are copied to the enclosing row, in an inverse relationship or the last step of a chain. */
    KeyCopy[] offered = {};

    /** The columns that may get their value after the start tag, from the element's content. */
    final BitSet lateColumns = new BitSet();

    int limitColumn = -1;
    Object limitValue = RowValues.NULL;

    RowPlan(int table, int origin) {
        this.table = table;
        this.origin = origin;
    }
}
