package io.sqlxml.internal.jdbc.write;

import io.sqlxml.internal.jdbc.Session;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.Kind;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Types;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Updates many rows in one statement, from an array for each column. */
final class PostgresUpdate {
    private static final int FEWEST_ROWS = 16;

    private PostgresUpdate() {}

    /** Only the types of this list are named in SQL; the catalogue's names of others are not all fit for it. */
    static boolean suits(Target target, List<Row> rows) {
        return rows.size() >= FEWEST_ROWS
                && target.columns.stream()
                        .allMatch(column ->
                                PostgresBinaryRows.TYPES.contains(column.type().name()));
    }

    static int run(Session session, Target target, List<Row> rows) throws SQLException {
        Arguments arguments = new Arguments(target, rows);
        StringJoiner match = new StringJoiner(" AND ");
        for (int column : target.primaryKey) {
            match.add("t." + target.columns.get(column).sql() + " = " + arguments.values(column));
        }
        StringJoiner changes = new StringJoiner(", ");
        for (int column : Updates.changeable(target)) {
            String name = target.columns.get(column).sql();
            long filled =
                    rows.stream().filter(row -> row.values[column] != null).count();
            if (filled == rows.size()) {
                changes.add(name + " = " + arguments.values(column));
            } else if (filled > 0) {
                changes.add(name + " = CASE WHEN " + arguments.filled(column) + " THEN " + arguments.values(column)
                        + " ELSE t." + name + " END");
            }
        }
        if (changes.length() == 0) {
            return rows.size();
        }
        // Arrays in subqueries hide their length, so the planner uses the key's index and never scans the table a
        // batch.
        String sql = "UPDATE " + target.sql + " t SET " + changes + " FROM unnest(" + arguments.arrays + ") v("
                + arguments.names + ") WHERE " + match;
        try (PreparedStatement statement = session.connection().prepareStatement(sql)) {
            for (int i = 0; i < arguments.literals.size(); i++) {
                statement.setObject(i + 1, arguments.literals.get(i), Types.OTHER);
            }
            return statement.executeUpdate();
        }
    }

    private static final class Arguments {
        private final Target target;
        private final List<Row> rows;
        private final StringJoiner arrays = new StringJoiner(", ");
        private final StringJoiner names = new StringJoiner(", ");
        private final List<String> literals = new ArrayList<>();

        Arguments(Target target, List<Row> rows) {
            this.target = target;
            this.rows = rows;
        }

        String values(int column) {
            ColumnType type = target.columns.get(column).type();
            return add(type.kind() == Kind.INTEGER ? "int" + type.size() / Byte.SIZE : type.name(), row -> {
                Object value = row.values[column];
                if (value == null || value == Row.NULL) {
                    return "NULL";
                }
                String text = TextRows.text(value, "\\x");
                return value instanceof Number
                        ? text
                        : '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
            });
        }

        String filled(int column) {
            return add("bool", row -> row.values[column] != null ? "t" : "f");
        }

        private String add(String type, Function<Row, String> element) {
            String name = "c" + literals.size();
            arrays.add("(SELECT ?::" + type + "[])");
            names.add(name);
            literals.add(rows.stream().map(element).collect(Collectors.joining(",", "{", "}")));
            return "v." + name;
        }
    }
}
