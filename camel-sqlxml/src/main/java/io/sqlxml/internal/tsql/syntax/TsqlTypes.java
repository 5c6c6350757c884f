package io.sqlxml.internal.tsql.syntax;

import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.ValueKind;

/** The built-in types of T-SQL that the parser and the translator refer to by name. */
public final class TsqlTypes {
    public static final ColumnType INT = ColumnType.integer("INT", 32, false);
    public static final ColumnType BIGINT = ColumnType.integer("BIGINT", 64, false);
    public static final ColumnType BIT = ColumnType.of(ValueKind.BOOLEAN, "BIT");
    public static final ColumnType FLOAT = ColumnType.of(ValueKind.DOUBLE, "FLOAT");
    static final ColumnType MONEY = ColumnType.of(ValueKind.DECIMAL, "MONEY", 19, 4);
    public static final ColumnType XML = ColumnType.of(ValueKind.XML, "XML");

    private TsqlTypes() {}

    /** A length of 0 stands for {@code varchar(max)}. */
    public static ColumnType varchar(int length) {
        return ColumnType.of(ValueKind.TEXT, "VARCHAR", length, ColumnType.ANY_SCALE);
    }
}
