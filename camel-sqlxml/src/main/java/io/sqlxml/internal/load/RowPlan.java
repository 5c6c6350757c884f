package io.sqlxml.internal.load;

import io.sqlxml.internal.db.dml.RowValues;
import java.util.BitSet;

/** How one kind of record gets its keys: that of a row node, or of the middle table of a chain. Fixed once bound. */
final class RowPlan {
    /** A key column of one record that fills a column of the record next to it. */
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

    /** The position of its table among the plan's targets. */
    final int table;

    /** The id of its shape. */
    final int origin;

    /** From the record around it. */
    KeyCopy[] inherited = {};

    /** To the record around it: an inverse relationship, or the inner end of a chain. */
    KeyCopy[] offered = {};

    /** The columns that something after the start tag may fill. */
    final BitSet lateColumns = new BitSet();

    int limitColumn = -1;
    Object limitValue = RowValues.NULL;

    RowPlan(int table, int origin) {
        this.table = table;
        this.origin = origin;
    }
}
