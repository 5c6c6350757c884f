package io.sqlxml.internal.write.table;

import io.sqlxml.internal.db.Column;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.dml.InsertColumns;
import io.sqlxml.internal.db.dml.ListSlices;
import io.sqlxml.internal.db.dml.RowValues;
import io.sqlxml.internal.db.dml.TargetTable;
import io.sqlxml.internal.db.dml.WriteSupport;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.ValueKind;
import io.sqlxml.internal.write.buffer.BufferedRow;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;

/** Writes rows with INSERT statements, which works on every database. It uses a JDBC batch or multi-row statements. */
final class InsertStatements {
    private static final int MAX_ROWS = 1000;

    private final Session session;
    private final WriteSupport support;
    private final InsertColumns insertColumns;
    private final List<BufferedRow> all;

    InsertStatements(Session session, WriteSupport support, InsertColumns insertColumns, List<BufferedRow> all) {
        this.session = session;
        this.support = support;
        this.insertColumns = insertColumns;
        this.all = all;
    }

    /** Returns the number of rows stored, which is lower than the number sent only if a trigger has dropped some. */
    int run() throws SQLException {
        boolean counted = insertColumns.target.hasBeforeInsertTrigger;
        if (!counted
                && (insertColumns.columns.length == 0 || (insertColumns.uniform && !support.prefersMultiRowInsert()))) {
            runAsBatch();
            return all.size();
        }
        int stored = 0;
        for (List<BufferedRow> rows : ListSlices.of(all, rowsPerStatement())) {
            try (PreparedStatement statement = session.prepare(sql(rows))) {
                bind(statement, rows);
                stored += statement.executeUpdate();
                support.checkWarnings(statement);
            }
        }
        return counted ? stored : all.size();
    }

    private void runAsBatch() throws SQLException {
        try (PreparedStatement statement = session.prepare(sql(all.subList(0, 1)))) {
            for (List<BufferedRow> rows : ListSlices.of(all, MAX_ROWS)) {
                for (BufferedRow row : rows) {
                    bind(statement, row, 0);
                    statement.addBatch();
                }
                statement.executeBatch();
                support.checkWarnings(statement);
            }
        }
    }

    /** Inserts the rows, and returns the key of each. A row that a trigger has dropped is missing. */
    long[] runForKeys() throws SQLException {
        long[] keys = new long[all.size()];
        int count = 0;
        Column identity = insertColumns.target.columns.get(insertColumns.target.identity);
        boolean many = support.returnsKeysInOrder();
        for (List<BufferedRow> rows : ListSlices.of(all, many ? rowsPerStatement() : 1)) {
            try (PreparedStatement statement = support.prepareForKeys(
                    session.connection(), session.versioned(support.insertForKeys(rows, this::sql)), identity)) {
                session.track(statement);
                bind(statement, rows);
                try (ResultSet generated = support.executeForKeys(statement)) {
                    while (generated.next() && count < keys.length) {
                        keys[count++] = generated.getLong(1);
                        if (generated.wasNull()) {
                            throw keyNotReturned(identity);
                        }
                    }
                }
                support.checkWarnings(statement);
            }
        }
        if (insertColumns.target.hasBeforeInsertTrigger) {
            return Arrays.copyOf(keys, count);
        }
        if (count != keys.length) {
            throw new SQLException("It gave " + count + " generated keys for " + keys.length + " rows", "HY000");
        }
        return keys;
    }

    private Failure keyNotReturned(Column identity) {
        String table = insertColumns.target.table.name();
        return Failure.definition(
                        "The database did not return the key that it generated for " + table + "." + identity.name()
                                + ", which other rows of the load need. This happens under an INSTEAD OF trigger."
                                + " Give the keys in the document with keepIdentity=true, or use an AFTER trigger.")
                .inTable(table)
                .inColumn(identity.name());
    }

    private int rowsPerStatement() {
        if (insertColumns.columns.length == 0) {
            return 1;
        }
        return Math.max(1, Math.min(MAX_ROWS, support.maxParameters() / insertColumns.columns.length));
    }

    private String sql(List<BufferedRow> rows) {
        TargetTable target = insertColumns.target;
        StringBuilder sql = new StringBuilder("INSERT INTO ").append(target.sql);
        if (insertColumns.columns.length == 0) {
            return sql.append(support.defaultValues()).toString();
        }
        sql.append(" (").append(target.columnList(insertColumns.columns)).append(')');
        if (Arrays.stream(insertColumns.columns)
                .anyMatch(column -> target.columns.get(column).identity())) {
            sql.append(support.overridingIdentity());
        }
        String before = " VALUES (";
        for (BufferedRow row : rows) {
            for (int column : insertColumns.columns) {
                sql.append(before).append(insertColumns.value(row, column) == null ? "DEFAULT" : "?");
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
        for (int column : insertColumns.columns) {
            Object value = insertColumns.value(row, column);
            ColumnType type = insertColumns.target.columns.get(column).type();
            if (value instanceof Long whole
                    && type.size() <= Integer.SIZE
                    && whole == whole.intValue()
                    && type.kind() == ValueKind.INTEGER) {
                // Bound as a long, the value would cost the server a cast in every row.
                statement.setInt(++bound, whole.intValue());
            } else if (value != null) {
                session.dialect()
                        .bind(
                                statement,
                                ++bound,
                                value == RowValues.NULL ? null : support.toParameter(value, type),
                                insertColumns.target.kinds[column]);
            }
        }
        return bound;
    }
}
