package io.sqlxml.internal.db.postgresql;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sqlxml.internal.db.Column;
import io.sqlxml.internal.db.dml.BulkRowEncoder;
import io.sqlxml.internal.db.dml.InsertColumns;
import io.sqlxml.internal.db.dml.RowValues;
import io.sqlxml.internal.io.TextPieces;
import io.sqlxml.internal.value.ColumnType;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.math.BigDecimal;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.Set;
import java.util.UUID;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Encodes rows in COPY's binary format, which the server need not parse. It depends on each column's exact type. */
final class PostgresBinaryEncoder extends BulkRowEncoder {
    static final Set<String> TYPES = Set.of(("int2 int4 int8 smallserial serial bigserial numeric float4 float8 bool"
                    + " text varchar bpchar xml date time timestamp timestamptz uuid bytea")
            .split(" "));

    private static final byte[] HEADER = "PGCOPY\n\377\r\n\0\0\0\0\0\0\0\0\0".getBytes(StandardCharsets.ISO_8859_1);
    private static final long DAYS_TO_2000 = LocalDate.of(2000, 1, 1).toEpochDay();
    private static final long MICROS_A_DAY = Duration.ofDays(1).toNanos() / 1000;
    private static final int[] POWERS = {1, 10, 100, 1000};
    private static final VarHandle SHORT = MethodHandles.byteArrayViewVarHandle(short[].class, ByteOrder.BIG_ENDIAN);
    private static final VarHandle INT = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);
    private static final VarHandle LONG = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

    private final ColumnType[] types;

    PostgresBinaryEncoder(InsertColumns insertColumns, Supplier<@Nullable RowValues> rows) {
        super(insertColumns, rows);
        types = insertColumns.target.columns.stream().map(Column::type).toArray(ColumnType[]::new);
        put(HEADER);
    }

    @Override
    protected void encode(RowValues row) {
        makeRoom(2);
        putShort(insertColumns.columns.length);
        for (int column : insertColumns.columns) {
            Object value = value(row, column);
            makeRoom(32);
            if (value == RowValues.NULL) {
                putInt(-1);
            } else {
                putValue(value, types[column]);
            }
        }
    }

    @Override
    protected void encodeEnd() {
        makeRoom(2);
        putShort(-1);
    }

    private void putValue(Object value, ColumnType type) {
        switch (type.kind()) {
            case INTEGER -> putField(type.size() / Byte.SIZE, (Long) value);
            case TEXT, XML -> putField((String) value);
            case BINARY -> putField((byte[]) value);
            case DECIMAL -> putNumeric((BigDecimal) value);
            case REAL -> putField(4, Float.floatToIntBits((Float) value));
            case DOUBLE -> putField(8, Double.doubleToLongBits((Double) value));
            case BOOLEAN -> putField(1, (Boolean) value ? 1 : 0);
            case DATE -> {
                putInt(4);
                putInt(Math.toIntExact(((LocalDate) value).toEpochDay() - DAYS_TO_2000));
            }
            case TIME -> putField(8, ((LocalTime) value).toNanoOfDay() / 1000);
            case TIMESTAMP -> putField(8, micros((LocalDateTime) value));
            case TIMESTAMP_TZ ->
                putField(
                        8,
                        micros(((OffsetDateTime) value)
                                .withOffsetSameInstant(ZoneOffset.UTC)
                                .toLocalDateTime()));
            case UUID -> {
                putInt(16);
                putLong(((UUID) value).getMostSignificantBits());
                putLong(((UUID) value).getLeastSignificantBits());
            }
            case TIME_TZ, OTHER -> throw new IllegalStateException(type + " travels as text");
        }
    }

    private static long micros(LocalDateTime moment) {
        return Math.multiplyExact(moment.toLocalDate().toEpochDay() - DAYS_TO_2000, MICROS_A_DAY)
                + moment.toLocalTime().toNanoOfDay() / 1000;
    }

    /**
     * Writes a numeric as base-10,000 digits, aligned at the decimal point. The server drops leading and trailing
     * zeros.
     */
    private void putNumeric(BigDecimal number) {
        int scale = Math.max(0, number.scale());
        int padding = -scale & 3;
        int length = number.precision() - number.scale() + scale + padding;
        int groups = (length + 3) / 4;
        makeRoom(12 + 2 * groups);
        putInt(8 + 2 * groups);
        putShort(groups);
        putShort(Math.min(Short.MAX_VALUE, groups - 1 - (scale + padding) / 4));
        putShort(number.signum() < 0 ? 0x4000 : 0);
        putShort(Math.min(Short.MAX_VALUE, scale));
        if (length <= 18) {
            long rest = Math.abs(number.scaleByPowerOfTen(scale).longValue()) * POWERS[padding];
            for (int i = groups - 1; i >= 0; i--, rest /= 10_000) {
                SHORT.set(bytes, size + 2 * i, (short) (rest % 10_000));
            }
            size += 2 * groups;
        } else {
            String digits =
                    number.abs().setScale(scale + padding).unscaledValue().toString();
            String padded = "0".repeat(4 * groups - digits.length()) + digits;
            for (int i = 0; i < groups; i++) {
                putShort(Integer.parseInt(padded, 4 * i, 4 * i + 4, 10));
            }
        }
    }

    private void putField(String text) {
        if (text.length() <= PIECE) {
            putField(text.getBytes(UTF_8));
            return;
        }
        putInt(TextPieces.split(text)
                .mapToInt(piece -> piece.getBytes(UTF_8).length)
                .sum());
        putPieces(TextPieces.split(text).map(piece -> piece.getBytes(UTF_8)));
    }

    private void putField(byte[] value) {
        putInt(value.length);
        if (value.length <= PIECE) {
            put(value);
        } else {
            putPieces(split(value));
        }
    }

    private void putField(int width, long value) {
        putInt(width);
        LONG.set(bytes, size, value << (Long.SIZE - Byte.SIZE * width));
        size += width;
    }

    private void putShort(int value) {
        SHORT.set(bytes, size, (short) value);
        size += 2;
    }

    private void putInt(int value) {
        INT.set(bytes, size, value);
        size += 4;
    }

    private void putLong(long value) {
        LONG.set(bytes, size, value);
        size += 8;
    }
}
