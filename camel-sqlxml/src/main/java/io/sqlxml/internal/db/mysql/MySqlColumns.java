package io.sqlxml.internal.db.mysql;

import io.sqlxml.internal.db.mariadb.MariaDbColumns;
import io.sqlxml.internal.value.ColumnType;
import org.jspecify.annotations.Nullable;

/** MySQL's catalog lists a literal default as its bare value, and marks one that is an expression. */
final class MySqlColumns extends MariaDbColumns {
    /** MySQL has no UUID type, so a comment marks the text column that stands for one. */
    static final String UUID_TYPE = "CHAR(36) COMMENT 'uuid'";

    /** UUIDs are bound in lower case. Under a collation that heeds case, one stored in capitals would never be found. */
    @Override
    protected boolean isUuid(String dataType, ColumnType reported, String comment, @Nullable String collation) {
        return dataType.equals("char")
                && reported.size() == 36
                && comment.equals("uuid")
                && String.valueOf(collation).endsWith("_ci");
    }

    @Override
    protected String defaultSql(String listed, String extra, ColumnType type) {
        if (extra.contains("DEFAULT_GENERATED")) {
            return "(" + listed + ")";
        }
        return switch (type.kind()) {
            case INTEGER, DECIMAL, REAL, DOUBLE, BOOLEAN, BINARY -> listed;
            default -> "'" + listed.replace("\\", "\\\\").replace("'", "''") + "'";
        };
    }
}
