package io.sqlxml.internal.db.sqlserver;

import io.sqlxml.internal.db.Ddl;
import io.sqlxml.internal.db.Dialect;
import io.sqlxml.internal.db.SqlType;
import java.util.UUID;

/** SQL Server's type names. */
final class SqlServerDdl extends Ddl {
    private static final int LONGEST_TEXT = 4000;
    private static final int LONGEST_BINARY = 8000;
    private static final int MAX_PRECISION = 38;

    SqlServerDdl(Dialect dialect) {
        super(dialect);
    }

    @Override
    public String typeName(SqlType type) {
        return switch (type.family()) {
            case TEXT, CHAR -> type.size() == 0 || type.size() > LONGEST_TEXT ? "NVARCHAR(MAX)" : "N" + type;
            case BINARY -> type.size() == 0 || type.size() > LONGEST_BINARY ? "VARBINARY(MAX)" : type.toString();
            case DECIMAL -> "DECIMAL(" + Math.min(type.size(), MAX_PRECISION) + "," + type.scale() + ")";
            case BOOLEAN -> "BIT";
            case TIMESTAMP -> "DATETIME2(" + type.scale() + ")";
            case TIMESTAMP_TZ -> "DATETIMEOFFSET(" + type.scale() + ")";
            case UUID -> "UNIQUEIDENTIFIER";
            default -> type.toString();
        };
    }

    @Override
    public String generatedKey() {
        return "BIGINT IDENTITY(1,1)";
    }
}
