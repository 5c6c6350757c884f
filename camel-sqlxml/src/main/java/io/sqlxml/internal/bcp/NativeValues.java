package io.sqlxml.internal.bcp;

import io.sqlxml.internal.value.BadValueException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.UUID;

/**
 * Reads and writes the binary representation that bcp's native format ({@code -n}) uses for SQL Server's fixed-size
 * types, such as int, money and datetime.
 */
final class NativeValues {
    private static final long FIRST_DAY = LocalDate.of(1, 1, 1).toEpochDay();
    private static final long TICKS_A_DAY = 300L * 24 * 3600;
    private static final long NANOS_A_DAY = Duration.ofDays(1).toNanos();
    private static final int MAGNITUDE = 16;

    private NativeValues() {}

    /** Decodes a value. The caller still has to apply {@link BcpColumnType#fit}. */
    static Object read(BcpColumnType type, byte[] bytes, int at, int length) {
        if (length != type.type().size) {
            throw wrongSize(type);
        }
        return switch (type.type()) {
            case SQLBIT -> {
                type.require(bytes[at] == 0 || bytes[at] == 1);
                yield bytes[at] == 1;
            }
            case SQLTINYINT -> unsigned(bytes, at, 1);
            case SQLSMALLINT, SQLINT, SQLBIGINT -> signed(bytes, at, length);
            case SQLFLT4 -> Float.intBitsToFloat((int) signed(bytes, at, 4));
            case SQLFLT8 -> Double.longBitsToDouble(signed(bytes, at, 8));
            case SQLMONEY4 -> BigDecimal.valueOf(signed(bytes, at, 4), 4);
            case SQLMONEY -> BigDecimal.valueOf(Long.rotateLeft(signed(bytes, at, 8), Integer.SIZE), 4);
            case SQLDECIMAL, SQLNUMERIC -> decimal(type, bytes, at);
            case SQLDATETIME, SQLDATETIM8 -> {
                long ticks = unsigned(bytes, at + 4, 4);
                type.require(ticks < TICKS_A_DAY);
                yield BcpColumnType.atTick(BcpColumnType.EPOCH.plusDays(signed(bytes, at, 4)), ticks);
            }
            case SQLDATETIM4 -> {
                long minutes = unsigned(bytes, at + 2, 2);
                type.require(minutes < 24 * 60);
                yield BcpColumnType.EPOCH
                        .plusDays(unsigned(bytes, at, 2))
                        .atStartOfDay()
                        .plusMinutes(minutes);
            }
            case SQLDATE -> date(bytes, at);
            case SQLTIME -> time(type, bytes, at);
            case SQLDATETIME2 -> date(bytes, at + 5).atTime(time(type, bytes, at));
            case SQLDATETIMEOFFSET -> {
                int minutes = (int) signed(bytes, at + 8, 2);
                type.require(Math.abs(minutes) <= 14 * 60);
                yield date(bytes, at + 5)
                        .atTime(time(type, bytes, at))
                        .atOffset(ZoneOffset.UTC)
                        .withOffsetSameInstant(ZoneOffset.ofTotalSeconds(60 * minutes));
            }
            case SQLUNIQUEID ->
                new UUID(
                        (unsigned(bytes, at, 4) << 32)
                                | (unsigned(bytes, at + 4, 2) << 16)
                                | unsigned(bytes, at + 6, 2),
                        Long.reverseBytes(signed(bytes, at + 8, 8)));
            default -> throw new IllegalStateException(type + " has no fixed size");
        };
    }

    static BadValueException wrongSize(BcpColumnType type) {
        return new BadValueException(
                "the " + type.type().size + " bytes of a native " + type.type(),
                "Check the field's length and prefix against the column's type.");
    }

    private static BigDecimal decimal(BcpColumnType type, byte[] bytes, int at) {
        byte[] magnitude = new byte[MAGNITUDE];
        for (int i = 0; i < MAGNITUDE; i++) {
            magnitude[i] = bytes[at + 2 + MAGNITUDE - i];
        }
        int precision = bytes[at];
        int scale = bytes[at + 1];
        int sign = bytes[at + 2];
        BigDecimal number = new BigDecimal(new BigInteger(sign == 0 ? -1 : 1, magnitude), scale);
        type.require(precision <= BcpColumnType.MAX_PRECISION
                && scale >= 0
                && scale <= precision
                && (sign == 0 || sign == 1)
                && number.precision() <= precision);
        return number;
    }

    private static LocalDate date(byte[] bytes, int at) {
        return LocalDate.ofEpochDay(FIRST_DAY + unsigned(bytes, at, 3));
    }

    private static LocalTime time(BcpColumnType type, byte[] bytes, int at) {
        long nanos = 100 * unsigned(bytes, at, 5);
        type.require(nanos < NANOS_A_DAY);
        return LocalTime.ofNanoOfDay(nanos);
    }

    static long unsigned(byte[] bytes, int at, int count) {
        long number = 0;
        for (int i = count - 1; i >= 0; i--) {
            number = (number << Byte.SIZE) | (bytes[at + i] & 0xFF);
        }
        return number;
    }

    private static long signed(byte[] bytes, int at, int count) {
        int unused = Long.SIZE - Byte.SIZE * count;
        return (unsigned(bytes, at, count) << unused) >> unused;
    }

    /** Encodes a value to which {@link BcpColumnType#fit} has been applied. */
    static byte[] write(BcpColumnType type, Object value) {
        ByteBuffer out = ByteBuffer.allocate(type.type().size).order(ByteOrder.LITTLE_ENDIAN);
        switch (type.type()) {
            case SQLBIT -> put(out, (Boolean) value ? 1 : 0, 1);
            case SQLTINYINT, SQLSMALLINT, SQLINT, SQLBIGINT -> put(out, (Long) value, out.capacity());
            case SQLFLT4 -> out.putFloat((Float) value);
            case SQLFLT8 -> out.putDouble((Double) value);
            case SQLMONEY4 -> out.putInt(((BigDecimal) value).unscaledValue().intValue());
            case SQLMONEY ->
                out.putLong(Long.rotateLeft(((BigDecimal) value).unscaledValue().longValue(), Integer.SIZE));
            case SQLDECIMAL, SQLNUMERIC -> putDecimal(out, type, (BigDecimal) value);
            case SQLDATETIME, SQLDATETIM8, SQLDATETIM4 -> {
                LocalTime time = ((LocalDateTime) value).toLocalTime();
                int half = out.capacity() / 2;
                put(out, ((LocalDateTime) value).toLocalDate().toEpochDay() - BcpColumnType.EPOCH.toEpochDay(), half);
                put(out, half == 2 ? time.toSecondOfDay() / 60 : BcpColumnType.ticks(time), half);
            }
            case SQLDATE -> put(out, ((LocalDate) value).toEpochDay() - FIRST_DAY, 3);
            case SQLTIME -> put(out, ((LocalTime) value).toNanoOfDay() / 100, 5);
            case SQLDATETIME2 -> putDateTime(out, (LocalDateTime) value);
            case SQLDATETIMEOFFSET -> {
                OffsetDateTime dateTime = (OffsetDateTime) value;
                putDateTime(out, dateTime.withOffsetSameInstant(ZoneOffset.UTC).toLocalDateTime());
                put(out, dateTime.getOffset().getTotalSeconds() / 60, 2);
            }
            case SQLUNIQUEID -> {
                long high = ((UUID) value).getMostSignificantBits();
                put(out, high >>> 32, 4);
                put(out, high >>> 16, 2);
                put(out, high, 2);
                out.putLong(Long.reverseBytes(((UUID) value).getLeastSignificantBits()));
            }
            default -> throw new IllegalStateException(type + " has no fixed size");
        }
        return out.array();
    }

    private static void putDecimal(ByteBuffer out, BcpColumnType type, BigDecimal value) {
        BigDecimal number = value.scale() < 0 ? value.setScale(0) : value;
        int precision = type.bounds().size() > 0 ? type.bounds().size() : BcpColumnType.MAX_PRECISION;
        type.require(number.precision() <= precision && number.scale() <= precision);
        out.put((byte) precision).put((byte) number.scale()).put((byte) (number.signum() < 0 ? 0 : 1));
        BigInteger magnitude = number.unscaledValue().abs();
        out.putLong(magnitude.longValue())
                .putLong(magnitude.shiftRight(Long.SIZE).longValue());
    }

    private static void putDateTime(ByteBuffer out, LocalDateTime dateTime) {
        put(out, dateTime.toLocalTime().toNanoOfDay() / 100, 5);
        put(out, dateTime.toLocalDate().toEpochDay() - FIRST_DAY, 3);
    }

    private static void put(ByteBuffer out, long number, int count) {
        for (int i = 0; i < count; i++) {
            out.put((byte) (number >> (Byte.SIZE * i)));
        }
    }
}
