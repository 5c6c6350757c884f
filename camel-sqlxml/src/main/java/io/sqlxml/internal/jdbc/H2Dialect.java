package io.sqlxml.internal.jdbc;

import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.Kind;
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
        return name.equals("decfloat") ? ColumnType.of(Kind.DECIMAL, name) : super.columnType(code, name, size, scale);
    }

    @Override
    public Refusal refusal(SQLException failure) {
        return switch (String.valueOf(failure.getSQLState())) {
            case "23506" -> Refusal.FOREIGN_KEY;
            case "HYT00", "90131" -> Refusal.CONTENTION;
            default -> super.refusal(failure);
        };
    }
}
