package io.sqlxml.internal.db.postgresql;

import java.math.BigDecimal;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.temporal.TemporalAccessor;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Refuses the values that neither XML Schema's types nor T-SQL's hold, and for which the driver gives another. */
final class PostgresValues {
    private static final String AS_TEXT = " Correct it, or select it as text, with CAST(... AS varchar(30)).";

    /** What the driver gives for infinity and -infinity. */
    private static final Set<Object> INFINITE = Set.of(
            LocalDate.MAX, LocalDate.MIN, LocalDateTime.MAX, LocalDateTime.MIN, OffsetDateTime.MAX, OffsetDateTime.MIN);

    private PostgresValues() {}

    static @Nullable Object requireFinite(@Nullable Object date) throws SQLException {
        if (date != null && INFINITE.contains(date)) {
            throw new SQLException(
                    "The date is infinity or -infinity, which is not in the calendar." + AS_TEXT, "22008");
        }
        return date;
    }

    /**
     * The driver gives the last nanosecond of the day for 24:00:00, which the server's microseconds cannot otherwise reach.
     * Under the binary protocol it may throw instead.
     */
    static @Nullable Object readTime(ResultSet row, int index, Class<? extends TemporalAccessor> type)
            throws SQLException {
        TemporalAccessor time;
        try {
            time = row.getObject(index, type);
        } catch (DateTimeException e) {
            throw endOfDay(e);
        }
        if (time != null && LocalTime.from(time).equals(LocalTime.MAX)) {
            throw endOfDay(null);
        }
        return time;
    }

    private static SQLException endOfDay(@Nullable Exception cause) {
        return new SQLException("The time is 24:00:00, which is not a time of day." + AS_TEXT, "22008", cause);
    }

    /** The driver fails on these values without saying what to do. */
    static @Nullable BigDecimal readDecimal(ResultSet row, int index) throws SQLException {
        try {
            return row.getBigDecimal(index);
        } catch (SQLException | ClassCastException e) {
            if (!String.valueOf(row.getString(index)).matches("NaN|-?Infinity")) {
                throw e;
            }
            throw new SQLException("The numeric is NaN or infinite, which no decimal is." + AS_TEXT, "22003", e);
        }
    }
}
