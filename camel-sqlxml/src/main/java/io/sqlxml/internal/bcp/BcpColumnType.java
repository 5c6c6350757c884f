package io.sqlxml.internal.bcp;

import io.sqlxml.internal.value.BadValueException;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.ValueKind;
import io.sqlxml.internal.value.Values;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.UUID;

/**
 * The type of a column in a bcp format: a {@link BcpType} with its length, precision and scale. It rounds values and
 * checks their range as SQL Server does. Its values are of the Java class for its {@link ValueKind}.
 */
record BcpColumnType(BcpType type, ColumnType bounds) {
    static final int MAX_PRECISION = 38;
    static final int MAX_SECONDS_SCALE = 7;
    static final LocalDate EPOCH = LocalDate.of(1900, 1, 1);

    private static final LocalDate LAST_SMALL_DAY = EPOCH.plusDays(0xFFFF);
    private static final int MAX_OFFSET_SECONDS = 14 * 3600;

    static BcpColumnType of(BcpType type) {
        return of(type, 0, type.hasSecondsScale() ? MAX_SECONDS_SCALE : 0);
    }

    /** {@code size} is the length or precision, or 0 for none. */
    static BcpColumnType of(BcpType type, int size, int scale) {
        String name = type.name();
        return new BcpColumnType(
                type,
                switch (type) {
                    case SQLTINYINT, SQLSMALLINT, SQLINT, SQLBIGINT ->
                        ColumnType.integer(name, Byte.SIZE * type.size, type == BcpType.SQLTINYINT);
                    case SQLDECIMAL, SQLNUMERIC ->
                        ColumnType.of(type.kind, name, size, size == 0 ? ColumnType.ANY_SCALE : scale);
                    case SQLMONEY, SQLMONEY4 -> ColumnType.of(type.kind, name, 0, 4);
                    case SQLDATETIME, SQLDATETIM8 -> ColumnType.of(type.kind, name, 0, 3);
                    default -> ColumnType.of(type.kind, name, size, scale);
                });
    }

    /** Returns the bcp type that corresponds to the type of a database column. */
    static BcpColumnType of(ColumnType column) {
        int seconds = column.scale() < 0 ? MAX_SECONDS_SCALE : Math.min(MAX_SECONDS_SCALE, column.scale());
        int bits = column.size() + (column.unsigned() ? 1 : 0);
        return switch (column.kind()) {
            case BOOLEAN -> of(BcpType.SQLBIT);
            case INTEGER ->
                bits > Long.SIZE
                        ? of(BcpType.SQLDECIMAL, 20, 0)
                        : of(
                                bits <= Short.SIZE
                                        ? BcpType.SQLSMALLINT
                                        : bits <= Integer.SIZE ? BcpType.SQLINT : BcpType.SQLBIGINT);
            case REAL -> of(BcpType.SQLFLT4);
            case DOUBLE -> of(BcpType.SQLFLT8);
            case DECIMAL ->
                column.size() <= MAX_PRECISION && column.scale() >= 0 && column.scale() <= column.size()
                        ? of(BcpType.SQLDECIMAL, column.size(), column.scale())
                        : of(BcpType.SQLDECIMAL);
            case DATE -> of(BcpType.SQLDATE);
            case TIME -> of(BcpType.SQLTIME, 0, seconds);
            case TIMESTAMP -> of(BcpType.SQLDATETIME2, 0, seconds);
            case TIMESTAMP_TZ -> of(BcpType.SQLDATETIMEOFFSET, 0, seconds);
            case UUID -> of(BcpType.SQLUNIQUEID);
            case BINARY -> of(BcpType.SQLVARYBIN);
            case TEXT, XML, TIME_TZ, OTHER -> of(BcpType.SQLNVARCHAR);
        };
    }

    ValueKind kind() {
        return type.kind;
    }

    /** Rounds a value of this type's kind to its precision, and rejects it if it is too long or out of range. */
    Object fit(Object value) {
        return switch (type) {
            case SQLDECIMAL, SQLNUMERIC -> bounds.size() == 0 ? value : scaled(value);
            case SQLMONEY, SQLMONEY4 -> {
                BigDecimal amount = scaled(value);
                require(amount.unscaledValue().bitLength() < Byte.SIZE * type.size);
                yield amount;
            }
            case SQLFLT4, SQLFLT8 -> {
                require(Double.isFinite(((Number) value).doubleValue()));
                yield value;
            }
            case SQLDATETIME, SQLDATETIM8 -> {
                LocalDateTime dateTime = (LocalDateTime) value;
                requireYear(dateTime.getYear(), 1752);
                LocalDateTime rounded = atTick(dateTime.toLocalDate(), ticks(dateTime.toLocalTime()));
                requireYear(rounded.getYear(), 1753);
                yield rounded;
            }
            case SQLDATETIM4 -> {
                requireYear(((LocalDateTime) value).getYear(), 1899);
                LocalDateTime rounded =
                        ((LocalDateTime) value).plusSeconds(30).withSecond(0).withNano(0);
                require(!rounded.toLocalDate().isBefore(EPOCH)
                        && !rounded.toLocalDate().isAfter(LAST_SMALL_DAY));
                yield rounded;
            }
            case SQLDATE, SQLDATETIME2 -> {
                requireYear(((TemporalAccessor) value).get(ChronoField.YEAR), 1);
                yield Values.fit(value, bounds);
            }
            case SQLDATETIMEOFFSET -> {
                requireYear(((OffsetDateTime) value).getYear(), 1);
                OffsetDateTime dateTime = (OffsetDateTime) Values.fit(value, bounds);
                int offset = dateTime.getOffset().getTotalSeconds();
                require(offset % 60 == 0 && Math.abs(offset) <= MAX_OFFSET_SECONDS);
                requireYear(dateTime.withOffsetSameInstant(ZoneOffset.UTC).getYear(), 1);
                yield dateTime;
            }
            default -> Values.fit(value, bounds);
        };
    }

    private BigDecimal scaled(Object number) {
        return ((BigDecimal) Values.fit(number, bounds)).setScale(bounds.scale(), RoundingMode.HALF_UP);
    }

    /**
     * Returns the time of day in ticks of 1/300 second, the resolution of SQL Server's datetime, rounded to the
     * nearest.
     */
    static long ticks(LocalTime time) {
        return (time.toNanoOfDay() * 3 + 5_000_000) / 10_000_000;
    }

    /** Returns the time that many ticks into the day, rounded to the nearest millisecond. */
    static LocalDateTime atTick(LocalDate day, long ticks) {
        return day.atStartOfDay().plusNanos((ticks * 10 + 1) / 3 * 1_000_000);
    }

    private void requireYear(int year, int first) {
        require(year >= first && year <= 9999);
    }

    void require(boolean inRange) {
        if (!inRange) {
            throw new BadValueException("a value in the range of " + type, "Correct the value, or the column's type.");
        }
    }
}
