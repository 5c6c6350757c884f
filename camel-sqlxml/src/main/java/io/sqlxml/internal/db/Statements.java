package io.sqlxml.internal.db;

import io.sqlxml.internal.value.ValueKind;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Runs prepared statements. Each parameter is null or of a Java class that a {@link ValueKind} names. */
public final class Statements {
    /** Maps the current row of a result to an object. */
    @FunctionalInterface
    public interface RowMapper<T> {
        T map(ResultSet row) throws SQLException;
    }

    /** Does something with the current row of a result. */
    @FunctionalInterface
    public interface RowAction {
        void accept(ResultSet row) throws SQLException;
    }

    private static final int SHORT_ROWS_PER_FETCH = 4096;

    private Statements() {}

    /** Reads all rows into memory, so the caller must limit their number. */
    public static <T> List<T> list(Session session, String sql, List<?> values, RowMapper<T> mapper)
            throws SQLException {
        try (PreparedStatement statement = session.prepare(sql)) {
            bind(session, statement, values);
            try (ResultSet result = statement.executeQuery()) {
                List<T> rows = new ArrayList<>();
                while (result.next()) {
                    rows.add(mapper.map(result));
                }
                return rows;
            }
        }
    }

    /** Streams rows that are short and many. The action must not use the connection. */
    public static void forEach(Session session, String sql, List<?> values, RowAction action) throws SQLException {
        try (PreparedStatement statement = session.connection().prepareStatement(sql)) {
            statement.setFetchSize(session.dialect().querySyntax().fetchSize(SHORT_ROWS_PER_FETCH));
            bind(session, statement, values);
            try (ResultSet result = statement.executeQuery()) {
                while (result.next()) {
                    action.accept(result);
                }
            }
        }
    }

    public static int update(Session session, String sql, List<?> values) throws SQLException {
        try (PreparedStatement statement = session.prepare(sql)) {
            bind(session, statement, values);
            return statement.executeUpdate();
        }
    }

    /** Runs the statement once for each list of values. */
    public static void batch(Session session, String sql, List<? extends List<?>> rows) throws SQLException {
        if (rows.size() == 1) {
            update(session, sql, rows.get(0));
        } else if (!rows.isEmpty()) {
            try (PreparedStatement statement = session.prepare(sql)) {
                for (List<?> row : rows) {
                    bind(session, statement, row);
                    statement.addBatch();
                }
                statement.executeBatch();
            }
        }
    }

    /** An INSERT of one row. The names are quoted already. */
    public static String insert(String table, List<String> columns) {
        return "INSERT INTO " + table + " (" + String.join(", ", columns) + ") VALUES ("
                + String.join(", ", Collections.nCopies(columns.size(), "?")) + ")";
    }

    static void bind(Session session, PreparedStatement statement, List<?> values) throws SQLException {
        for (int i = 0; i < values.size(); i++) {
            session.dialect().bind(statement, i + 1, values.get(i), ValueKind.TEXT);
        }
    }
}
