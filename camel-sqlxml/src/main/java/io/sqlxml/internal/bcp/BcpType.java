package io.sqlxml.internal.bcp;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.error.SpellingSuggestions;
import io.sqlxml.internal.value.ValueKind;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** The data types that a bcp format file can give a column. The constants have the names used in the file. */
enum BcpType {
    SQLBIT(ValueKind.BOOLEAN, 1),
    SQLTINYINT(ValueKind.INTEGER, 1),
    SQLSMALLINT(ValueKind.INTEGER, 2),
    SQLINT(ValueKind.INTEGER, 4),
    SQLBIGINT(ValueKind.INTEGER, 8),
    SQLFLT4(ValueKind.REAL, 4),
    SQLFLT8(ValueKind.DOUBLE, 8),
    SQLDECIMAL(ValueKind.DECIMAL, 19),
    SQLNUMERIC(ValueKind.DECIMAL, 19),
    SQLMONEY(ValueKind.DECIMAL, 8),
    SQLMONEY4(ValueKind.DECIMAL, 4),
    SQLDATETIME(ValueKind.TIMESTAMP, 8),
    SQLDATETIM8(ValueKind.TIMESTAMP, 8),
    SQLDATETIM4(ValueKind.TIMESTAMP, 4),
    SQLDATETIME2(ValueKind.TIMESTAMP, 8),
    SQLDATE(ValueKind.DATE, 3),
    SQLTIME(ValueKind.TIME, 5),
    SQLDATETIMEOFFSET(ValueKind.TIMESTAMP_TZ, 10),
    SQLUNIQUEID(ValueKind.UUID, 16),
    SQLCHAR(ValueKind.TEXT, 0),
    SQLVARYCHAR(ValueKind.TEXT, 0),
    SQLNCHAR(ValueKind.TEXT, 0),
    SQLNVARCHAR(ValueKind.TEXT, 0),
    SQLTEXT(ValueKind.TEXT, 0),
    SQLNTEXT(ValueKind.TEXT, 0),
    CHARLOB(ValueKind.TEXT, 0),
    SQLVARIANT(ValueKind.TEXT, 0),
    SQLBINARY(ValueKind.BINARY, 0),
    SQLVARYBIN(ValueKind.BINARY, 0),
    SQLIMAGE(ValueKind.BINARY, 0),
    SQLUDT(ValueKind.BINARY, 0);

    final ValueKind kind;

    /** The size of a native value in bytes, or 0 if it varies. */
    final int size;

    BcpType(ValueKind kind, int size) {
        this.kind = kind;
        this.size = size;
    }

    /** Looks up a type by name. {@code subject} names the column or field in the error message. */
    static BcpType named(String name, boolean onNativeField, String subject) {
        List<String> names = Arrays.stream(values()).map(BcpType::name).toList();
        int index = names.indexOf(name.toUpperCase(Locale.ROOT));
        if (index < 0) {
            throw Failure.definition(subject + " has the unknown type " + name + "."
                    + SpellingSuggestions.didYouMean(name, names) + " Correct it.");
        }
        if (onNativeField && values()[index] == SQLVARIANT) {
            throw Failure.definition(subject + " is a native SQLVARIANT, which is not supported. Export it as text.");
        }
        return values()[index];
    }

    boolean isUnicode() {
        return this == SQLNCHAR || this == SQLNVARCHAR || this == SQLNTEXT;
    }

    boolean isDecimal() {
        return this == SQLDECIMAL || this == SQLNUMERIC;
    }

    boolean hasSecondsScale() {
        return this == SQLTIME || this == SQLDATETIME2 || this == SQLDATETIMEOFFSET;
    }
}
