package io.sqlxml.internal.tsql.run;

import io.sqlxml.internal.db.Dialect;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.tsql.syntax.Sql;
import io.sqlxml.internal.value.BadValueException;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.ValueKind;
import io.sqlxml.internal.value.Values;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Executes a query and reads its {@link ResultSet} forwards in bounded memory, adapting the fetch size to the size of
 * the rows. A value that cannot be read causes a failure only when the caller asks for it.
 */
final class ResultCursor implements ResultRow, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ResultCursor.class);
    private static final int FEW_ROWS = 8;
    private static final int MAX_FETCH_SIZE = 4096;
    private static final int FETCH_BYTES = 2 << 20;
    private static final int WORST_FETCH_BYTES = 8 << 20;

    /** Nothing is known about the first rows, so one is fetched for every 64 MB of the largest heap. */
    private static final int INITIAL_FETCH_SIZE =
            (int) Math.min(FEW_ROWS, Math.max(1, Runtime.getRuntime().maxMemory() >> 26));

    /**
     * The rows of unknown length that are worth fetching at once where each fetch is a round trip: one for every 2 MB
     * of the largest heap, and at least 128.
     */
    private static final long ROWS_PER_ROUND_TRIP =
            Math.min(MAX_FETCH_SIZE, Math.max(128, Runtime.getRuntime().maxMemory() >> 21));

    /**
     * After this many rows a {@link ReadAhead} thread is started, if the server would otherwise be idle between
     * fetches.
     */
    private static final int READ_AHEAD_THRESHOLD = 4096;

    private static final int BATCH_ROWS = 512;

    private final QueryExecution execution;
    private final Dialect dialect;
    private final PreparedStatement statement;
    private final ResultSet result;
    private final ColumnType[] databaseTypes;
    private final ColumnType[] types;
    private final Runnable onCancel = this::cancel;
    private final int maxFetchSize;
    private int fetchSize = INITIAL_FETCH_SIZE;
    private int sinceFetch;
    private long rowBytes;
    private long largestRowBytes;
    private long rowsRead;
    private boolean ended;
    private @Nullable ReadAhead ahead;
    private @Nullable Object @Nullable [] current;

    /** @param expected the T-SQL types of the leading columns, as far as they are known */
    ResultCursor(QueryExecution execution, Sql sql, List<ColumnType> expected) throws SQLException {
        this.execution = execution;
        dialect = execution.session.dialect();
        BoundSql bound = new BoundSql(sql.withLocked(execution.lockedRows), execution.arguments);
        // The result would not show a new type behind a converted parameter, or behind a cast of our own.
        if (bound.hasNormalizedValue()
                || expected.stream()
                        .anyMatch(type -> !execution.syntax.fetched(type).equals("{0}"))) {
            execution.session.requireCurrentTypes();
        }
        execution.session.beforeQuery(expected);
        statement = execution.session.prepare(bound.text());
        try {
            execution.activeStatements.add(statement);
            execution.session.cancellation().add(onCancel);
            execution.checkRunning();
            statement.setFetchSize(execution.syntax.fetchSize(fetchSize));
            dialect.keepServerText(statement, expected);
            bound.bind(statement, dialect);
            result = statement.executeQuery();
            ResultSetMetaData columns = result.getMetaData();
            databaseTypes = new ColumnType[columns.getColumnCount()];
            types = new ColumnType[databaseTypes.length];
            List<ColumnType> reported = new ArrayList<>();
            for (int i = 0; i < databaseTypes.length; i++) {
                ColumnType own = dialect.columnType(columns, i + 1);
                reported.add(own);
                boolean known = i < expected.size() && expected.get(i).kind() != ValueKind.OTHER;
                types[i] = known ? expected.get(i) : execution.syntax.readsTsql() ? asTsql(own) : own;
                databaseTypes[i] =
                        types[i].kind() == ValueKind.TEXT || types[i].kind() == ValueKind.XML ? types[i] : own;
            }
            execution.session.afterQuery(expected, reported);
            maxFetchSize = maxFetchSize();
        } catch (SQLException | RuntimeException | VirtualMachineError e) {
            execution.session.abortIfCorrupted(e);
            close();
            throw e;
        }
    }

    /**
     * Short rows say nothing about those that follow, so a fetch also has to fit if its values are as long as their
     * types allow. Where each fetch is a round trip, the lower bound is higher.
     */
    private int maxFetchSize() {
        long longestRow = 1;
        for (ColumnType type : databaseTypes) {
            longestRow += switch (type.kind()) {
                case TEXT, BINARY -> type.size() > 0 ? type.size() : WORST_FETCH_BYTES;
                case XML, OTHER -> WORST_FETCH_BYTES;
                default -> 0;
            };
        }
        long least = execution.syntax.fetchesOnDemand() ? ROWS_PER_ROUND_TRIP : FEW_ROWS;
        return (int) Math.max(least, Math.min(MAX_FETCH_SIZE, WORST_FETCH_BYTES / longestRow));
    }

    private void cancel() {
        try {
            statement.cancel();
        } catch (SQLException e) {
            LOG.debug("A query could not be cancelled, and ends at its next fetch", e);
        }
    }

    private static ColumnType asTsql(ColumnType type) {
        return new ColumnType(
                type.kind(), type.name().toUpperCase(Locale.ROOT), type.size(), type.scale(), type.unsigned());
    }

    List<ColumnType> types() {
        return List.of(types);
    }

    boolean next() throws SQLException {
        if (rowsRead++ == READ_AHEAD_THRESHOLD && execution.syntax.fetchesOnDemand()) {
            ahead = new ReadAhead(this::nextBatch);
        }
        if (ahead == null) {
            return advance();
        }
        current = ahead.next();
        return current != null;
    }

    private List<@Nullable Object[]> nextBatch() throws SQLException {
        List<@Nullable Object[]> rows = new ArrayList<>();
        byte[] @Nullable [] bytesBefore = new byte[types.length][];
        for (long batchBytes = 0; rows.size() < BATCH_ROWS && batchBytes < FETCH_BYTES / 16 && !ended && advance(); ) {
            @Nullable Object[] row = new Object[types.length];
            for (int i = 0; i < row.length; i++) {
                // A join repeats each parent in every row, and comparing bytes is cheaper than decoding them again.
                byte[] bytes = execution.syntax.rawBytes(result, i + 1, databaseTypes[i].kind());
                if (bytes != null && Arrays.equals(bytes, bytesBefore[i])) {
                    row[i] = rows.get(rows.size() - 1)[i];
                    rowBytes += bytes.length;
                } else {
                    row[i] = readOrFailure(i);
                }
                bytesBefore[i] = bytes;
            }
            rows.add(row);
            batchBytes += rowBytes + 16L * row.length;
        }
        return rows;
    }

    private @Nullable Object readOrFailure(int position) {
        try {
            return read(position);
        } catch (Failure failure) {
            return failure;
        }
    }

    private boolean advance() throws SQLException {
        largestRowBytes = Math.max(largestRowBytes, rowBytes);
        rowBytes = 0;
        if (sinceFetch++ == fetchSize) {
            // Fetch few rows at a time if they are large, and many if they are small.
            long fitting = FETCH_BYTES / (largestRowBytes + 32L * types.length);
            fetchSize = (int) Math.max(1, Math.min(fitting, Math.min(maxFetchSize, fetchSize * 8)));
            result.setFetchSize(fetchSize);
            sinceFetch = 1;
            largestRowBytes /= 2;
            execution.checkRunning();
        }
        try {
            if (result.next()) {
                return true;
            }
        } catch (SQLException | VirtualMachineError e) {
            execution.session.abortIfCorrupted(e);
            throw e;
        }
        ended = true;
        // A cancelled statement may end early without an error.
        execution.checkRunning();
        execution.syntax.checkWarnings(statement);
        return false;
    }

    @Override
    public @Nullable Object get(int position) {
        Object value = current == null ? read(position) : current[position];
        if (value instanceof Failure failure) {
            throw failure;
        }
        return value;
    }

    private @Nullable Object read(int position) {
        Object value;
        try {
            value = dialect.read(result, position + 1, databaseTypes[position]);
        } catch (SQLException e) {
            throw dialect.failure("Column " + (position + 1) + " of the result could not be read", e);
        }
        int length = value instanceof String text ? text.length() : value instanceof byte[] bytes ? bytes.length : 0;
        rowBytes += length;
        execution.limits.checkValueLength(length);
        ValueKind kind = types[position].kind();
        try {
            return kind == databaseTypes[position].kind() ? value : Values.convert(value, kind);
        } catch (BadValueException e) {
            throw Failure.data("Column " + (position + 1) + " of the result needs " + kind.expected() + " but got "
                    + Failure.quote(value) + ". Correct the value, or its CAST.");
        }
    }

    @Override
    public void close() throws SQLException {
        if (ahead != null) {
            ahead.close();
        }
        execution.activeStatements.remove(statement);
        execution.session.cancellation().remove(onCancel);
        statement.close();
    }
}
