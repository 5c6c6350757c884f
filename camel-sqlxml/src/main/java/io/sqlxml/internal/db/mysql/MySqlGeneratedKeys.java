package io.sqlxml.internal.db.mysql;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.db.Column;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds the keys of a multi-row INSERT, of which the server reports only the first. InnoDB reserves the keys of such a
 * statement together in every lock mode, so they follow in steps of {@code auto_increment_increment}. They are read back
 * all the same, because a trigger may have set others. The statement is then refused like bad data, so that the load
 * splits it down to single rows, whose keys the server does report. Thread-safe.
 */
final class MySqlGeneratedKeys {
    private static final Pattern TABLE = Pattern.compile("INSERT INTO ((?:`[^`]*+`|\"[^\"]*+\"|\\.)++)");

    /** For each prepared INSERT, the query that takes its first key and its number of rows. */
    private final Map<PreparedStatement, String> queries = Collections.synchronizedMap(new WeakHashMap<>());

    PreparedStatement prepare(Connection connection, String insert, Column identity) throws SQLException {
        Matcher table = TABLE.matcher(insert);
        if (!table.lookingAt()) {
            throw new IllegalArgumentException("Not an INSERT into a quoted table");
        }
        String key = identity.sql();
        PreparedStatement statement = connection.prepareStatement(insert, Statement.RETURN_GENERATED_KEYS);
        queries.put(
                statement,
                "SELECT " + key + " FROM " + table.group(1) + " WHERE LAST_INSERT_ID() = ? AND " + key
                        + " BETWEEN ? AND ? + (? - 1) * @@auto_increment_increment ORDER BY " + key);
        return statement;
    }

    /** The keys of a statement that has just inserted that many rows, in the order of the rows. */
    ResultSet read(PreparedStatement insert, int rows) throws SQLException {
        String sql = requireNonNull(queries.remove(insert));
        if (rows == 1) {
            return insert.getGeneratedKeys();
        }
        long first;
        try (ResultSet reported = insert.getGeneratedKeys()) {
            first = reported.next() ? reported.getLong(1) : 0;
        }
        PreparedStatement query = insert.getConnection()
                .prepareStatement(sql, ResultSet.TYPE_SCROLL_INSENSITIVE, ResultSet.CONCUR_READ_ONLY);
        try {
            query.closeOnCompletion();
            query.setLong(1, first);
            query.setLong(2, first);
            query.setLong(3, first);
            query.setInt(4, rows);
            ResultSet keys = query.executeQuery();
            if (!keys.last() || keys.getRow() != rows) {
                throw new SQLException("The rows did not get consecutive keys", "22000");
            }
            keys.beforeFirst();
            return keys;
        } catch (SQLException e) {
            query.close();
            throw e;
        }
    }
}
