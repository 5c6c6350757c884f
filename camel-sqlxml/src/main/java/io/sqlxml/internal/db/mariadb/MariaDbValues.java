package io.sqlxml.internal.db.mariadb;

import io.sqlxml.internal.db.dml.TextRowEncoder;
import io.sqlxml.internal.value.ValueKind;
import io.sqlxml.internal.value.Values;
import java.math.BigInteger;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.temporal.ChronoUnit;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Writes and reads the values that a driver would change, and refuses those that cannot be had as they are. */
final class MariaDbValues {
    private static final LocalDate YEAR_ONE = LocalDate.of(1, 1, 1);
    private static final LocalDateTime YEAR_ONE_AT_MIDNIGHT = YEAR_ONE.atStartOfDay();

    private MariaDbValues() {}

    /**
     * The object to bind for a value. Dates and times go as text, because MariaDB's driver writes the year 0 as 1, and
     * Connector/J drops the fraction of a second on MariaDB.
     */
    static Object toParameter(Object value) throws SQLException {
        if ((value instanceof Double || value instanceof Float) && !Double.isFinite(((Number) value).doubleValue())) {
            // The driver would write NaN and Infinity into the SQL, where they are taken for column names.
            throw new SQLException("The database cannot hold " + value, "22003");
        } else if (value instanceof Float single) {
            // The server compares a FLOAT as a DOUBLE, so the float's own short text would not find its row.
            return single.doubleValue();
        } else if (value instanceof LocalDateTime moment) {
            return toParameter(moment.toLocalDate()) + " " + toParameter(moment.toLocalTime());
        } else if (value instanceof LocalTime time) {
            return TextRowEncoder.text(time.truncatedTo(ChronoUnit.MICROS), "");
        } else if (value instanceof LocalDate date && (date.getYear() < 0 || date.getYear() > 9999)) {
            throw new SQLException("The database holds only the years 0 to 9999. Correct the date.", "22008");
        }
        return value instanceof UUID || value instanceof LocalDate ? value.toString() : value;
    }

    /** BOOLEAN is another name for TINYINT(1), which also holds other numbers. */
    static @Nullable Boolean readBoolean(ResultSet row, int index) throws SQLException {
        long number = row.getLong(index);
        if (number != 0 && number != 1) {
            throw new SQLException(
                    "A TINYINT(1) counts as a boolean, but holds " + number
                            + ". Set tinyInt1isBit=false in the JDBC URL," + " or select it with CAST(... AS int).",
                    "22003");
        }
        return row.wasNull() ? null : number == 1;
    }

    /** Reads a BIT(64), whose highest bit does not fit in a long. */
    static @Nullable Object readBits(ResultSet row, int index) throws SQLException {
        byte[] bits = row.getBytes(index);
        return bits == null ? null : Values.convert(new BigInteger(1, bits).toString(), ValueKind.INTEGER);
    }

    /** Reads a date, with or without a time. Drivers give null for 0000-00-00, or fail without saying what to do. */
    static @Nullable Object readDate(ClientDriver driver, ResultSet row, int index, ValueKind kind)
            throws SQLException {
        Object date;
        try {
            date = kind == ValueKind.DATE ? row.getObject(index, LocalDate.class) : driver.readDateTime(row, index);
        } catch (SQLException | DateTimeException e) {
            throw noSuchDate(e);
        }
        if (date == null ? row.getString(index) != null : isRoundedZero(date, row, index)) {
            throw noSuchDate(null);
        }
        return date;
    }

    /** Under zeroDateTimeBehavior=ROUND, Connector/J gives the first day of the year 1 for 0000-00-00. */
    private static boolean isRoundedZero(Object date, ResultSet row, int index) throws SQLException {
        return (date.equals(YEAR_ONE) || date.equals(YEAR_ONE_AT_MIDNIGHT))
                && row.getString(index).startsWith("0000");
    }

    private static SQLException noSuchDate(@Nullable Exception cause) {
        return new SQLException(
                "The date is not in the calendar, as 0000-00-00 is not. Correct it, or select it as text, with"
                        + " CAST(... AS varchar(30)).",
                "22007",
                cause);
    }
}
