package io.sqlxml.internal.store.index;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.db.Column;
import io.sqlxml.internal.db.Dialect;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.Table;
import io.sqlxml.internal.value.Values;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The primary key of a user's table that has xml columns. The store's internal tables, such as indexes and the change
 * log, hold a copy of it in columns named k1, k2 and so on. A key value is a list with one value per column.
 */
public record KeyColumns(Table table) {
    public List<Column> columns() {
        return table.primaryKey();
    }

    /** Their quoted names in the user's table. */
    public List<String> quotedNames() {
        return columns().stream().map(Column::sql).toList();
    }

    /** Their names in the internal tables, followed by {@code more}. */
    public List<String> internalNames(String... more) {
        return Stream.concat(IntStream.rangeClosed(1, columns().size()).mapToObj(i -> "k" + i), Stream.of(more))
                .toList();
    }

    public String whereKey() {
        return " WHERE " + String.join(" = ? AND ", quotedNames()) + " = ?";
    }

    public String whereInternalKey() {
        return " WHERE " + String.join(" = ? AND ", internalNames()) + " = ?";
    }

    /** Reads a key from the first columns of the current row. */
    public List<Object> read(ResultSet row, Dialect dialect) throws SQLException {
        List<Object> key = new ArrayList<>();
        for (Column column : columns()) {
            key.add(requireNonNull(dialect.read(row, key.size() + 1, column.type())));
        }
        return key;
    }

    /** Creates an internal table with the key columns, followed by the given column definitions. */
    public void createTable(Session session, String name, String... columns) throws SQLException {
        // A row that stayed while its entry in the change log was rolled back would leave the index wrong.
        session.dialect().ddl().requireTransactions(session, table);
        session.dialect().storeSql().createLike(session, name, table.sql(), quotedNames(), internalNames());
        for (String column : columns) {
            session.execute("ALTER TABLE " + name + " ADD " + column);
        }
    }

    public static List<@Nullable Object> plus(List<?> first, @Nullable Object... more) {
        List<@Nullable Object> values = new ArrayList<>(first);
        Collections.addAll(values, more);
        return values;
    }

    /** Formats a key as text, for use in messages and for comparing keys. */
    public static String text(List<?> key) {
        return key.stream().map(Values::text).collect(Collectors.joining(", "));
    }
}
