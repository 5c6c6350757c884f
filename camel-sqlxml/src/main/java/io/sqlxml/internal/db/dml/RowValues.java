package io.sqlxml.internal.db.dml;

import org.jspecify.annotations.Nullable;

/** The values of one row that is to be written to a {@link TargetTable}. */
public class RowValues {
    /** SQL's NULL. Java's null marks a column that the input did not fill. */
    public static final Object NULL = new Object();

    /** In the order of the table's columns. When the row is written, each is null, {@link #NULL} or of its column's kind. */
    public final @Nullable Object[] values;

    private boolean keyReserved;

    protected RowValues(@Nullable Object[] values) {
        this.values = values;
    }

    /** Whether the identity value came from the database's key generator, and not from the input. */
    public final boolean isKeyReserved() {
        return keyReserved;
    }

    /** Fills the identity column with a key that was reserved from the generator, or empties it again with null. */
    public final void setReservedKey(int identity, @Nullable Object key) {
        values[identity] = key;
        keyReserved = key != null;
    }
}
