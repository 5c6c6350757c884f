package io.sqlxml.internal.db;

import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** Describes the columns of tables by the metadata of a query without rows, which is far cheaper than the catalog. */
final class EmptySelect {
    /** Databases limit the tables of a join, and the columns of a result. */
    private static final int MAX_TABLES = 8;

    private EmptySelect() {}

    static String describe(Session session, List<TableName> tables) throws SQLException {
        if (tables.size() <= MAX_TABLES) {
            try {
                return select(session, tables);
            } catch (SQLException refused) {
                if (session.dialect().errorKind(refused) == SqlErrorKind.CONTENTION) {
                    throw refused;
                }
                if (tables.size() == 1) {
                    return fromCatalog(session, tables.get(0));
                }
            }
        }
        int half = tables.size() / 2;
        return describe(session, tables.subList(0, half)) + describe(session, tables.subList(half, tables.size()));
    }

    private static String select(Session session, List<TableName> tables) throws SQLException {
        String sql = tables.stream()
                .map(session.dialect()::qualified)
                .collect(Collectors.joining(", ", "SELECT * FROM ", " WHERE 1 = 0"));
        try (Statement statement = session.connection().createStatement();
                ResultSet result = statement.executeQuery(sql)) {
            ResultSetMetaData columns = result.getMetaData();
            StringBuilder text = new StringBuilder();
            for (int i = 1; i <= columns.getColumnCount(); i++) {
                text.append(Arrays.asList(
                        columns.getColumnName(i),
                        columns.getColumnTypeName(i),
                        columns.getPrecision(i),
                        columns.getScale(i),
                        columns.isNullable(i)));
            }
            return text.toString();
        }
    }

    /** For a table that is gone, or of which the user may not read every column. */
    private static String fromCatalog(Session session, TableName table) throws SQLException {
        return new Catalog(session).unnoted().find(table).map(Table::columns).toString();
    }
}
