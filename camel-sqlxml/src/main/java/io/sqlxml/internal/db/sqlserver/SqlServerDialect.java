package io.sqlxml.internal.db.sqlserver;

import io.sqlxml.internal.db.Ddl;
import io.sqlxml.internal.db.Dialect;
import io.sqlxml.internal.db.QuerySyntax;
import io.sqlxml.internal.db.SqlErrorKind;
import io.sqlxml.internal.db.ViewSyntax;
import io.sqlxml.internal.db.dml.WriteSupport;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.ValueKind;
import io.sqlxml.internal.value.Values;
import java.sql.DatabaseMetaData;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Types;
import java.time.temporal.TemporalAccessor;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The dialect of SQL Server. */
public final class SqlServerDialect extends Dialect {
    public SqlServerDialect(DatabaseMetaData database) throws SQLException {
        super(database, 0);
    }

    @Override
    public WriteSupport writeSupport() {
        return new SqlServerWriteSupport();
    }

    @Override
    public Ddl ddl() {
        return new SqlServerDdl(this);
    }

    @Override
    public QuerySyntax querySyntax() {
        return new SqlServerQuerySyntax();
    }

    @Override
    public ViewSyntax viewSyntax() {
        return new SqlServerViewSyntax(querySyntax());
    }

    /** Brackets work whatever QUOTED_IDENTIFIER says. */
    @Override
    public String quote(String name) {
        return "[" + name.replace("]", "]]") + "]";
    }

    @Override
    protected ColumnType columnType(int code, String reported, int size, int scale) {
        // The catalog calls an identity column "int identity" or "numeric() identity".
        String name = reported.replaceFirst("(\\(\\))? identity$", "");
        return switch (name) {
            case "tinyint" -> ColumnType.integer(name, 8, true);
            case "uniqueidentifier" -> ColumnType.of(ValueKind.UUID, name);
            case "xml" -> ColumnType.of(ValueKind.XML, name);
            case "datetimeoffset" -> ColumnType.of(ValueKind.TIMESTAMP_TZ, name, 0, scale);
            default -> super.columnType(code, name, size, scale);
        };
    }

    /**
     * Dates and times are bound as ISO 8601 text. The server reads that the same way in every language, and the JVM's
     * time zone cannot shift it.
     */
    @Override
    public void bind(PreparedStatement statement, int index, @Nullable Object value, ValueKind kind)
            throws SQLException {
        if (value instanceof TemporalAccessor || value instanceof UUID) {
            statement.setString(index, Values.text(value));
        } else if (value == null && kind != ValueKind.BINARY) {
            // Among the rows of one VALUES list, a NULL of another type could change the type of its neighbours.
            statement.setNull(index, Types.VARCHAR);
        } else {
            super.bind(statement, index, value, kind);
        }
    }

    @Override
    public SqlErrorKind errorKind(SQLException failure) {
        int code = failure.getErrorCode();
        return switch (code) {
            case 2601, 2627 -> SqlErrorKind.DUPLICATE_KEY;
            // A violated check constraint has this number too. The only effect is that its row is retried at the end.
            case 547 -> SqlErrorKind.FOREIGN_KEY;
            // NULL, length, overflow, conversions, a view's CHECK OPTION, and what a trigger raises.
            case 515, 2628, 8152, 220, 232, 8115, 241, 242, 245, 8114, 8169, 550, 3609 -> SqlErrorKind.BAD_DATA;
            case 1205, 1222, 3960 -> SqlErrorKind.CONTENTION;
            default -> {
                boolean badXml = code / 100 == 94 || code / 100 == 69;
                yield badXml || code >= 50_000 ? SqlErrorKind.BAD_DATA : super.errorKind(failure);
            }
        };
    }
}
