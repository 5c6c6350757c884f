package io.sqlxml.internal.jdbc.store;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.h2.api.Trigger;

/**
 * The xml store's change log trigger on H2. The trigger {@code sqlxml_N_note} writes the key of each changed row to the
 * table {@code sqlxml_N_notes}.
 *
 * <p>Users' databases hold the name of this class, so it can never be moved or renamed. H2 may load it in a server that
 * has none of our dependencies, so it uses only the JDK and H2.
 */
public final class H2NoteTrigger implements Trigger {
    private static final Pattern NAME = Pattern.compile("(?i)sqlxml_\\d+_note$");
    private static final String KEY_POSITIONS = """
            SELECT C.ORDINAL_POSITION FROM INFORMATION_SCHEMA.TABLE_CONSTRAINTS P
            JOIN INFORMATION_SCHEMA.KEY_COLUMN_USAGE K
              ON K.CONSTRAINT_SCHEMA = P.CONSTRAINT_SCHEMA AND K.CONSTRAINT_NAME = P.CONSTRAINT_NAME
            JOIN INFORMATION_SCHEMA.COLUMNS C
              ON C.TABLE_SCHEMA = K.TABLE_SCHEMA AND C.TABLE_NAME = K.TABLE_NAME AND C.COLUMN_NAME = K.COLUMN_NAME
            WHERE P.CONSTRAINT_TYPE = 'PRIMARY KEY' AND P.TABLE_SCHEMA = ?1 AND P.TABLE_NAME = (
              SELECT MIN(EVENT_OBJECT_TABLE) FROM INFORMATION_SCHEMA.TRIGGERS WHERE TRIGGER_SCHEMA = ?1 AND TRIGGER_NAME = ?2)
            ORDER BY K.ORDINAL_POSITION""";

    private String schema = "";
    private String name = "";
    private volatile List<Integer> key = List.of();

    /** During ALTER TABLE both names are temporary ones, so the table is looked up only when the trigger first fires. */
    @Override
    public void init(
            Connection connection, String schemaName, String triggerName, String table, boolean before, int type) {
        Matcher own = NAME.matcher(triggerName);
        schema = schemaName;
        name = own.find() ? own.group() : triggerName;
    }

    @Override
    public void fire(Connection connection, Object[] oldRow, Object[] newRow) throws SQLException {
        if (key.isEmpty()) {
            key = keyPositions(connection);
        }
        if (newRow != null) {
            note(connection, newRow);
        }
        if (oldRow != null
                && (newRow == null || !key.stream().allMatch(i -> Objects.deepEquals(oldRow[i], newRow[i])))) {
            note(connection, oldRow);
        }
    }

    private List<Integer> keyPositions(Connection connection) throws SQLException {
        List<Integer> positions = new ArrayList<>();
        try (PreparedStatement statement = connection.prepareStatement(KEY_POSITIONS)) {
            statement.setString(1, schema);
            statement.setString(2, name);
            try (ResultSet rows = statement.executeQuery()) {
                while (rows.next()) {
                    positions.add(rows.getInt(1) - 1);
                }
            }
        }
        if (positions.isEmpty()) {
            throw new SQLException("The table of the trigger " + name + " has lost its primary key. Add it again.");
        }
        return positions;
    }

    private void note(Connection connection, Object[] row) throws SQLException {
        StringJoiner columns = new StringJoiner(", ");
        for (int i = 1; i <= key.size(); i++) {
            columns.add("k" + i);
        }
        try (PreparedStatement statement = connection.prepareStatement(
                "INSERT INTO \"" + schema.replace("\"", "\"\"") + "\"." + name + (name.endsWith("E") ? "S" : "s") + " ("
                        + columns + ") VALUES (?" + ", ?".repeat(key.size() - 1) + ")")) {
            for (int i = 0; i < key.size(); i++) {
                statement.setObject(i + 1, row[key.get(i)]);
            }
            statement.executeUpdate();
        }
    }
}
