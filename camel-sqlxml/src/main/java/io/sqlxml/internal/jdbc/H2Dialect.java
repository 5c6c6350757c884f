package io.sqlxml.internal.jdbc;

import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.ValueKind;
import java.sql.DatabaseMetaData;
import java.sql.SQLException;

final class H2Dialect extends Dialect {
    private static final int LONGEST_NAME = 256;

    H2Dialect(DatabaseMetaData database) throws SQLException {
        super(database);
    }

    @Override
    public Vendor vendor() {
        return Vendor.H2;
    }

    @Override
    boolean fits(String name) {
        return name.length() <= LONGEST_NAME;
    }

    @Override
    ColumnType columnType(int code, String name, int size, int scale) {
        return name.equals("decfloat")
                ? ColumnType.of(ValueKind.DECIMAL, name)
                : super.columnType(code, name, size, scale);
    }

    @Override
    public SqlErrorKind errorKind(SQLException failure) {
        return switch (String.valueOf(failure.getSQLState())) {
            case "23506" -> SqlErrorKind.FOREIGN_KEY;
            case "HYT00", "90131" -> SqlErrorKind.CONTENTION;
            default -> super.errorKind(failure);
        };
    }
}
