package io.sqlxml.internal.db.postgresql;

import io.sqlxml.internal.db.Column;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.dml.BulkProtocol;
import io.sqlxml.internal.db.dml.BulkRowEncoder;
import io.sqlxml.internal.db.dml.InsertColumns;
import io.sqlxml.internal.db.dml.RowValues;
import io.sqlxml.internal.db.dml.TextRowEncoder;
import io.sqlxml.internal.value.ValueKind;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGConnection;
import org.postgresql.copy.CopyIn;

/** Streams rows to PostgreSQL with COPY FROM STDIN. It uses the binary format if every column's type allows it. */
final class PostgresCopy implements BulkProtocol {
    private final boolean binary;

    /** In the binary format the server would decode an xml value by its declaration, although it is always sent as UTF-8. */
    PostgresCopy(List<Column> columns) {
        binary = columns.stream()
                .allMatch(column ->
                        PostgresBinaryEncoder.TYPES.contains(column.type().name())
                                && column.type().kind() != ValueKind.XML);
    }

    @Override
    public void send(Session session, InsertColumns insertColumns, Supplier<@Nullable RowValues> source)
            throws SQLException {
        BulkRowEncoder rows = binary
                ? new PostgresBinaryEncoder(insertColumns, source)
                : new TextRowEncoder(insertColumns, source, "\\x");
        CopyIn copy = session.connection()
                .unwrap(PGConnection.class)
                .getCopyAPI()
                .copyIn("COPY " + insertColumns.target.sql + " ("
                        + insertColumns.target.columnList(insertColumns.columns) + ") FROM STDIN"
                        + (binary ? " (FORMAT binary)" : ""));
        try {
            rows.writeTo(copy::writeToCopy);
            if (rows.finish() != copy.endCopy()) {
                throw new SQLException("A trigger dropped some of the rows", "01000");
            }
        } catch (SQLException | RuntimeException | Error e) {
            abandon(copy, session.connection(), e);
            throw e;
        }
    }

    /**
     * Cancels the COPY, or aborts the connection if that fails. While a COPY is open, the driver blocks every other
     * call.
     */
    private static void abandon(CopyIn copy, Connection connection, Throwable cause) throws SQLException {
        try {
            if (copy.isActive()) {
                copy.cancelCopy();
            }
        } catch (SQLException e) {
            cause.addSuppressed(e);
            if (copy.isActive()) {
                connection.abort(Runnable::run);
            }
        }
    }
}
