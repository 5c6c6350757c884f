package io.sqlxml.internal.bcp;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.error.Suggestions;
import io.sqlxml.internal.value.Kind;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** The types of a format file's columns, under their names there. */
enum BcpType {
    SQLBIT(Kind.BOOLEAN, 1),
    SQLTINYINT(Kind.INTEGER, 1),
    SQLSMALLINT(Kind.INTEGER, 2),
    SQLINT(Kind.INTEGER, 4),
    SQLBIGINT(Kind.INTEGER, 8),
    SQLFLT4(Kind.REAL, 4),
    SQLFLT8(Kind.DOUBLE, 8),
    SQLDECIMAL(Kind.DECIMAL, 19),
    SQLNUMERIC(Kind.DECIMAL, 19),
    SQLMONEY(Kind.DECIMAL, 8),
    SQLMONEY4(Kind.DECIMAL, 4),
    SQLDATETIME(Kind.TIMESTAMP, 8),
    SQLDATETIM8(Kind.TIMESTAMP, 8),
    SQLDATETIM4(Kind.TIMESTAMP, 4),
    SQLDATETIME2(Kind.TIMESTAMP, 8),
    SQLDATE(Kind.DATE, 3),
    SQLTIME(Kind.TIME, 5),
    SQLDATETIMEOFFSET(Kind.TIMESTAMP_TZ, 10),
    SQLUNIQUEID(Kind.UUID, 16),
    SQLCHAR(Kind.TEXT, 0),
    SQLVARYCHAR(Kind.TEXT, 0),
    SQLNCHAR(Kind.TEXT, 0),
    SQLNVARCHAR(Kind.TEXT, 0),
    SQLTEXT(Kind.TEXT, 0),
    SQLNTEXT(Kind.TEXT, 0),
    CHARLOB(Kind.TEXT, 0),
    SQLVARIANT(Kind.TEXT, 0),
    SQLBINARY(Kind.BINARY, 0),
    SQLVARYBIN(Kind.BINARY, 0),
    SQLIMAGE(Kind.BINARY, 0),
    SQLUDT(Kind.BINARY, 0);

    final Kind kind;

    /** The bytes of a native value; 0 where they vary. */
    final int size;

    BcpType(Kind kind, int size) {
        this.kind = kind;
        this.size = size;
    }

    /** {@code subject} names the column or field in a failure. */
    static BcpType named(String name, boolean onNativeField, String subject) {
        List<String> names = Arrays.stream(values()).map(BcpType::name).toList();
        int index = names.indexOf(name.toUpperCase(Locale.ROOT));
        if (index < 0) {
            throw Failure.definition(subject + " has the unknown type " + name + "."
                    + Suggestions.didYouMean(name, names) + " Correct it.");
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
