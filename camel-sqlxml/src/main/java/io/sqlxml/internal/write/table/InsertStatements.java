package io.sqlxml.internal.write.table;

import io.sqlxml.internal.db.Column;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.dml.InsertColumns;
import io.sqlxml.internal.db.dml.ListSlices;
import io.sqlxml.internal.db.dml.RowValues;
import io.sqlxml.internal.db.dml.TargetTable;
import io.sqlxml.internal.db.dml.WriteSupport;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.ValueKind;
import io.sqlxml.internal.write.buffer.BufferedRow;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;

/** The general path: INSERT statements, as a JDBC batch or with many rows each. */
final class InsertStatements {
    private static final int MOST_ROWS = 1000;

    private final Session session;
    private final WriteSupport support;
    private final InsertColumns layout;
    private final List<BufferedRow> all;

    InsertStatements(Session session, WriteSupport support, InsertColumns layout, List<BufferedRow> all) {
        this.session = session;
        this.support = support;
        this.layout = layout;
        this.all = all;
    }

    void run() throws SQLException {
        if (layout.columns.length == 0 || (layout.uniform && !support.prefersMultiRowInsert())) {
            runAsBatch();
            return;
        }
        for (List<BufferedRow> rows : ListSlices.of(all, rowsAStatement())) {
            try (PreparedStatement statement = session.connection().prepareStatement(sql(rows))) {
                bind(statement, rows);
                statement.executeUpdate();
                support.checkWarnings(statement);
            }
        }
    }

    private void runAsBatch() throws SQLException {
        try (PreparedStatement statement = session.connection().prepareStatement(sql(all.subList(0, 1)))) {
            for (List<BufferedRow> rows : ListSlices.of(all, MOST_ROWS)) {
                for (BufferedRow row : rows) {
                    bind(statement, row, 0);
                    statement.addBatch();
                }
                statement.executeBatch();
                support.checkWarnings(statement);
            }
        }
    }

    /** Gives the generated key of each row. */
    long[] runForKeys() throws SQLException {
        long[] keys = new long[all.size()];
        int count = 0;
        Column identity = layout.target.columns.get(layout.target.identity);
        boolean many = support.returnsKeysInOrder() && layout.columns.length > 0;
        for (List<BufferedRow> rows : ListSlices.of(all, many ? rowsAStatement() : 1)) {
            try (PreparedStatement statement =
                    support.prepareForKeys(session.connection(), support.insertForKeys(rows, this::sql), identity)) {
                bind(statement, rows);
                try (ResultSet generated = support.executeForKeys(statement)) {
                    while (generated.next() && count < keys.length) {
                        keys[count++] = generated.getLong(1);
                    }
                }
                support.checkWarnings(statement);
            }
        }
        if (count != keys.length) {
            throw new SQLException("It gave " + count + " generated keys for " + keys.length + " rows", "HY000");
        }
        return keys;
    }

    private int rowsAStatement() {
        return Math.max(1, Math.min(MOST_ROWS, support.maxParameters() / layout.columns.length));
    }

    private String sql(List<BufferedRow> rows) {
        TargetTable target = layout.target;
        StringBuilder sql = new StringBuilder("INSERT INTO ").append(target.sql);
        if (layout.columns.length == 0) {
            return sql.append(support.defaultValues()).toString();
        }
        sql.append(" (").append(target.columnList(layout.columns)).append(')');
        if (target.identity >= 0 && rows.get(0).values[target.identity] != null) {
            sql.append(support.overridingIdentity());
        }
        String before = " VALUES (";
        for (BufferedRow row : rows) {
            for (int column : layout.columns) {
                sql.append(before).append(layout.value(row, column) == null ? "DEFAULT" : "?");
                before = ",";
            }
            before = "),(";
        }
        return sql.append(')').toString();
    }

    private void bind(PreparedStatement statement, List<BufferedRow> rows) throws SQLException {
        int bound = 0;
        for (BufferedRow row : rows) {
            bound = bind(statement, row, bound);
        }
    }

    private int bind(PreparedStatement statement, BufferedRow row, int boundBefore) throws SQLException {
        int bound = boundBefore;
        for (int column : layout.columns) {
            Object value = layout.value(row, column);
            ColumnType type = layout.target.columns.get(column).type();
            if (value instanceof Long whole
                    && type.size() <= Integer.SIZE
                    && whole == whole.intValue()
                    && type.kind() == ValueKind.INTEGER) {
                // As a long it would cost the server a cast for each value of each row.
                statement.setInt(++bound, whole.intValue());
            } else if (value != null) {
                session.dialect()
                        .bind(
                                statement,
                                ++bound,
                                value == RowValues.NULL ? null : support.toParameter(value),
                                layout.target.kinds[column]);
            }
        }
        return bound;
    }
}
