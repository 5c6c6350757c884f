package io.sqlxml.internal.db.h2;

import io.sqlxml.internal.db.Ddl;
import io.sqlxml.internal.db.Dialect;
import io.sqlxml.internal.db.QuerySyntax;
import io.sqlxml.internal.db.SqlErrorKind;
import io.sqlxml.internal.db.StoreSql;
import io.sqlxml.internal.db.ViewSyntax;
import io.sqlxml.internal.db.dml.WriteSupport;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.ValueKind;
import java.sql.DatabaseMetaData;
import java.sql.SQLException;

/** The dialect of H2. */
public final class H2Dialect extends Dialect {
    private static final int LONGEST_NAME = 256;

    public H2Dialect(DatabaseMetaData database) throws SQLException {
        super(database, 0);
    }

    @Override
    public WriteSupport writeSupport() {
        return new H2WriteSupport();
    }

    @Override
    public Ddl ddl() {
        return new H2Ddl(this);
    }

    @Override
    public QuerySyntax querySyntax() {
        return new H2QuerySyntax();
    }

    @Override
    public ViewSyntax viewSyntax() {
        return new H2ViewSyntax(querySyntax());
    }

    @Override
    public StoreSql storeSql() {
        return new H2StoreSql(this);
    }

    @Override
    protected boolean fits(String name) {
        return name.length() <= LONGEST_NAME;
    }

    @Override
    protected ColumnType columnType(int code, String name, int size, int scale) {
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
