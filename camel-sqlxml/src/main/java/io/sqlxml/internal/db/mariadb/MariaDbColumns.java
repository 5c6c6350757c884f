package io.sqlxml.internal.db.mariadb;

import io.sqlxml.internal.db.Column;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.ValueKind;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Corrects a table's columns from {@code information_schema}, so that they are the same through either driver.
 * Connector/J strips the quotes from a default, calls TINYINT(1) a BIT, and takes a default that is an expression for a
 * computed column.
 */
public class MariaDbColumns {
    final List<Column> refine(Connection connection, String schema, String table, List<Column> reported)
            throws SQLException {
        Map<String, Column> byName = reported.stream().collect(Collectors.toMap(Column::name, Function.identity()));
        List<Column> refined = new ArrayList<>();
        try (PreparedStatement statement = connection.prepareStatement(
                "SELECT TABLE_NAME, COLUMN_NAME, DATA_TYPE, DATETIME_PRECISION, COLUMN_DEFAULT, EXTRA, COLUMN_COMMENT,"
                        + " COLLATION_NAME FROM information_schema.COLUMNS WHERE TABLE_SCHEMA = ? AND TABLE_NAME = ?")) {
            statement.setString(1, schema);
            statement.setString(2, table);
            try (ResultSet rows = statement.executeQuery()) {
                while (rows.next()) {
                    Column column = byName.get(rows.getString("COLUMN_NAME"));
                    if (column != null && rows.getString("TABLE_NAME").equals(table)) {
                        refined.add(refine(column, rows));
                    }
                }
            }
        }
        return refined;
    }

    private Column refine(Column column, ResultSet row) throws SQLException {
        String dataType = row.getString("DATA_TYPE").toLowerCase(Locale.ROOT);
        String extra = String.valueOf(row.getString("EXTRA"));
        ColumnType type = column.type();
        if (type.kind() == ValueKind.BOOLEAN) {
            type = ColumnType.of(ValueKind.BOOLEAN, dataType.equals("bit") ? "bit" : "boolean");
        } else if (type.kind() == ValueKind.TIME || type.kind() == ValueKind.TIMESTAMP) {
            type = ColumnType.of(type.kind(), type.name(), 0, row.getInt("DATETIME_PRECISION"));
        } else if (isUuid(dataType, type, row.getString("COLUMN_COMMENT"), row.getString("COLLATION_NAME"))) {
            type = ColumnType.of(ValueKind.UUID, "uuid");
        }
        String listed = row.getString("COLUMN_DEFAULT");
        String defaultSql = listed == null ? null : defaultSql(listed, extra, type);
        if (defaultSql != null && isInexact(dataType, defaultSql)) {
            defaultSql = "DEFAULT";
        }
        boolean computed = extra.contains("VIRTUAL GENERATED") || extra.contains("STORED GENERATED");
        return new Column(
                column.name(), column.sql(), type, column.nullable(), defaultSql, column.identity(), computed);
    }

    protected boolean isUuid(String dataType, ColumnType reported, String comment, @Nullable String collation) {
        return dataType.equals("uuid");
    }

    /** The SQL of a default as the catalog lists it, or null if it stands for none. */
    protected @Nullable String defaultSql(String listed, String extra, ColumnType type) {
        return listed.equals("NULL") ? null : listed;
    }

    /** The catalog prints a FLOAT literal with six digits, and a TIMESTAMP literal in the zone of the session. */
    private static boolean isInexact(String dataType, String defaultSql) {
        return defaultSql.matches("'[^']*'|[-+.\\deE]+")
                && (dataType.equals("timestamp") || (dataType.equals("float") && !defaultSql.equals("0")));
    }
}
