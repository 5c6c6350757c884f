package io.sqlxml.internal.tsql;

import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.ValueKind;

/** The built-in types of T-SQL that the parser and the translator refer to by name. */
final class TsqlTypes {
    static final ColumnType INT = ColumnType.integer("INT", 32, false);
    static final ColumnType BIGINT = ColumnType.integer("BIGINT", 64, false);
    static final ColumnType BIT = ColumnType.of(ValueKind.BOOLEAN, "BIT");
    static final ColumnType FLOAT = ColumnType.of(ValueKind.DOUBLE, "FLOAT");
    static final ColumnType MONEY = ColumnType.of(ValueKind.DECIMAL, "MONEY", 19, 4);
    static final ColumnType XML = ColumnType.of(ValueKind.XML, "XML");

    private TsqlTypes() {}

    /** A length of 0 stands for {@code varchar(max)}. */
    static ColumnType varchar(int length) { return ColumnType.of(ValueKind.TEXT, "VARCHAR", length, ColumnType.ANY_SCALE); }
}
