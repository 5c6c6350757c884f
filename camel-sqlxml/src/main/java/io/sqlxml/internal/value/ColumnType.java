package io.sqlxml.internal.value;

/**
 * The type of a table's or a result's column.
 *
 * @param name the database's own name for it, in lower case
 * @param size the characters of text, bytes of binary, digits of a decimal or bits of an integer; 0 if unbounded
 * @param scale the decimal places of a decimal or of a second; {@link #ANY_SCALE} if not fixed
 */
public record ColumnType(ValueKind kind, String name, int size, int scale, boolean unsigned) {
    public static final int ANY_SCALE = Integer.MIN_VALUE;

    public static ColumnType of(ValueKind kind, String name) {
        return new ColumnType(kind, name, 0, ANY_SCALE, false);
    }

    public static ColumnType of(ValueKind kind, String name, int size, int scale) {
        return new ColumnType(kind, name, size, scale, false);
    }

    public static ColumnType integer(String name, int bits, boolean unsigned) {
        return new ColumnType(ValueKind.INTEGER, name, bits, 0, unsigned);
    }

    /** The type as a message shows it, such as {@code varchar(20)}. */
    @Override
    public String toString() {
        if (size > 0 && (kind == ValueKind.TEXT || kind == ValueKind.BINARY)) {
            return name + "(" + size + ")";
        }
        return size > 0 && kind == ValueKind.DECIMAL && scale != ANY_SCALE
                ? name + "(" + size + "," + scale + ")"
                : name;
    }
}
