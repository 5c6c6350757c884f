package io.sqlxml.internal.db.mariadb;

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
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Types;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The dialect of MariaDB. */
public final class MariaDbDialect extends Dialect {
    public MariaDbDialect(DatabaseMetaData database) throws SQLException {
        super(database, 0);
    }

    @Override
    public WriteSupport writeSupport() {
        return new MariaDbWriteSupport();
    }

    @Override
    public Ddl ddl() {
        return new MariaDbDdl(this);
    }

    @Override
    public QuerySyntax querySyntax() {
        return new MariaDbQuerySyntax();
    }

    @Override
    public ViewSyntax viewSyntax() {
        return new MariaDbViewSyntax(querySyntax());
    }

    @Override
    public StoreSql storeSql() {
        return new MariaDbStoreSql(this);
    }

    @Override
    protected ColumnType columnType(int code, String name, int size, int scale) {
        boolean unsigned = name.contains("unsigned");
        boolean truth = code == Types.BOOLEAN || (code == Types.BIT && size <= 1);
        return switch (truth ? "boolean" : name.split(" ", -1)[0]) {
            case "boolean" -> ColumnType.of(ValueKind.BOOLEAN, name);
            case "tinyint" -> ColumnType.integer(name, 8, unsigned);
            case "smallint", "year" -> ColumnType.integer(name, 16, unsigned);
            case "mediumint" -> ColumnType.integer(name, 24, unsigned);
            case "int", "integer" -> ColumnType.integer(name, 32, unsigned);
            case "bigint" -> ColumnType.integer(name, 64, unsigned);
            case "bit" -> ColumnType.integer(name, size, true);
            case "enum", "set" -> ColumnType.of(ValueKind.OTHER, name);
            // These are bounded in bytes, which only the server can count.
            case "tinytext", "text", "mediumtext", "longtext", "json" -> ColumnType.of(ValueKind.TEXT, name);
            // The catalog gives no scale, only the width of the printed value.
            case "datetime", "timestamp" -> ColumnType.of(ValueKind.TIMESTAMP, name, 0, Math.max(0, size - 20));
            case "time" -> ColumnType.of(ValueKind.TIME, name, 0, Math.max(0, size - 11));
            default -> super.columnType(code, name, size, scale);
        };
    }

    @Override
    public void bind(PreparedStatement statement, int index, @Nullable Object value, ValueKind kind)
            throws SQLException {
        if (value instanceof Double || value instanceof Float) {
            // The driver would write NaN and Infinity into the SQL, where they are taken for column names.
            if (!Double.isFinite(((Number) value).doubleValue())) {
                throw new SQLException("MariaDB cannot hold " + value, "22003");
            }
        }
        super.bind(statement, index, value instanceof UUID ? value.toString() : value, kind);
    }

    @Override
    public SqlErrorKind errorKind(SQLException failure) {
        return switch (failure.getErrorCode()) {
            case 1062, 1586 -> SqlErrorKind.DUPLICATE_KEY;
            case 1216, 1452 -> SqlErrorKind.FOREIGN_KEY;
            // A truncated value, a column without a default, a view's CHECK OPTION, a row that fits no partition.
            case 1265, 1364, 1369, 1526 -> SqlErrorKind.BAD_DATA;
            case 1020, 1205, 1213 -> SqlErrorKind.CONTENTION;
            // An ambiguous column name shares the SQLState of a broken constraint.
            case 1052 -> SqlErrorKind.OTHER;
            default -> super.errorKind(failure);
        };
    }
}
