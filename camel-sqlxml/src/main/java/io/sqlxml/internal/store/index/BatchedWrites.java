package io.sqlxml.internal.store.index;

import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.Statements;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Collects changes to derived data and sends them in JDBC batches. Updates and deletes are sent before inserts, so a
 * row can be deleted and inserted again under the same key.
 */
public final class BatchedWrites {
    private static final int FLUSH_THRESHOLD = 8 << 20;

    private record InsertTarget(String table, List<String> columns) {}

    private final Map<String, List<List<@Nullable Object>>> statements = new LinkedHashMap<>();
    private final Map<InsertTarget, List<List<@Nullable Object>>> inserts = new LinkedHashMap<>();
    private long estimatedSize;

    public void execute(String sql, List<@Nullable Object> values) {
        statements.computeIfAbsent(sql, key -> new ArrayList<>()).add(countSize(values));
    }

    public void insert(String table, List<String> columns, List<@Nullable Object> values) {
        inserts.computeIfAbsent(new InsertTarget(table, columns), key -> new ArrayList<>())
                .add(countSize(values));
    }

    private List<@Nullable Object> countSize(List<@Nullable Object> values) {
        for (Object value : values) {
            estimatedSize += 64
                    + (value instanceof String text ? text.length() : value instanceof byte[] bytes ? bytes.length : 0);
        }
        return values;
    }

    public void flushIfFull(Session session) throws SQLException {
        if (estimatedSize > FLUSH_THRESHOLD) {
            flush(session);
        }
    }

    public void flush(Session session) throws SQLException {
        for (var statement : statements.entrySet()) {
            Statements.batch(session, statement.getKey(), statement.getValue());
        }
        for (var insert : inserts.entrySet()) {
            session.dialect()
                    .storeSql()
                    .insert(session, insert.getKey().table, insert.getKey().columns, insert.getValue());
        }
        statements.clear();
        inserts.clear();
        estimatedSize = 0;
    }
}
