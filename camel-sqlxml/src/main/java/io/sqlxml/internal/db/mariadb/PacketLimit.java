package io.sqlxml.internal.db.mariadb;

import java.lang.ref.WeakReference;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/**
 * Refuses a statement whose values exceed {@code max_allowed_packet}, while they are being bound. The server would close
 * the connection instead, which ends the transaction and looks like a fault of the network. The refusal counts as bad
 * data, so a load splits the statement until its rows fit, or rejects the row that never does.
 */
final class PacketLimit {
    /** Shorter values are covered by {@link #BYTES_PER_PARAMETER}, or are too few to matter. */
    private static final int SHORTEST_COUNTED = 32;

    private static final int BYTES_PER_PARAMETER = 24;
    private static final int BYTES_OF_SQL = 2048;

    /** The server is asked for its limit only when the values of a statement pass this size. */
    private static final int ASSUMED_TO_FIT = 512 << 10;

    /** The values that this thread has bound to its current statement. */
    private static final ThreadLocal<Tally> TALLY = ThreadLocal.withInitial(Tally::new);

    private static final class Tally {
        WeakReference<PreparedStatement> statement = new WeakReference<>(null);
        int index;
        long bytes;
        long limit;
    }

    private final ClientDriver driver;

    PacketLimit(ClientDriver driver) {
        this.driver = driver;
    }

    /** Counts a value. The parameters of a statement are bound in ascending order, so a lower index starts a new row. */
    void add(PreparedStatement statement, int index, @Nullable Object value) throws SQLException {
        long length = value instanceof String text && text.length() >= SHORTEST_COUNTED
                ? lengthInStatement(text)
                : value instanceof byte[] bytes && bytes.length >= SHORTEST_COUNTED
                        ? driver.lengthInStatement(bytes)
                        : 0;
        if (length == 0 && index > 1) {
            return;
        }
        Tally tally = TALLY.get();
        if (tally.statement.get() != statement) {
            tally.statement = new WeakReference<>(statement);
            tally.limit = 0;
            tally.bytes = 0;
        } else if (index <= tally.index) {
            tally.bytes = 0;
        }
        tally.index = index;
        tally.bytes += length;
        long size = BYTES_OF_SQL + tally.bytes + (long) BYTES_PER_PARAMETER * index;
        if (size > ASSUMED_TO_FIT && tally.limit == 0) {
            tally.limit = SessionVariables.number(statement.getConnection(), "@@max_allowed_packet");
        }
        if (size > ASSUMED_TO_FIT && size > tally.limit) {
            throw new SQLException(
                    "The statement needs about " + size + " bytes, and the server's max_allowed_packet is "
                            + tally.limit + ". Raise it, or send a shorter value.",
                    "22001");
        }
    }

    private long lengthInStatement(String text) {
        long length = text.length();
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c >= 0x80) {
                length += c < 0x800 || Character.isSurrogate(c) ? 1 : 2;
            } else if (driver.isEscaped(c)) {
                length++;
            }
        }
        return length;
    }
}
