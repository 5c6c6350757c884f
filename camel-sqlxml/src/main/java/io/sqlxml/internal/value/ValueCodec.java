package io.sqlxml.internal.value;

import io.sqlxml.internal.io.PackedBytes;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.ZoneOffset;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Packs null and the values of every {@link ValueKind} into bytes, for rows that wait in memory or in a temporary file.
 * Each value comes back exactly as it went in. The bytes never outlive the process, so the format may change freely.
 *
 * <p>A subclass can add classes of its own, under tags from {@link #FIRST_CUSTOM_TAG} on.
 */
public class ValueCodec {
    private static final int NULL = 0;
    private static final int LONG = 1;
    private static final int UTF8_TEXT = 2;
    private static final int UTF16_TEXT = 3;
    private static final int DECIMAL = 4;
    private static final int LARGE_DECIMAL = 5;
    private static final int DOUBLE = 6;
    private static final int FLOAT = 7;
    private static final int BOOLEAN = 8;
    private static final int DATE = 9;
    private static final int TIME = 10;
    private static final int TIME_TZ = 11;
    private static final int TIMESTAMP = 12;
    private static final int TIMESTAMP_TZ = 13;
    private static final int GUID = 14;
    private static final int BINARY = 15;
    protected static final int FIRST_CUSTOM_TAG = 16;

    private static final int DIGITS_OF_A_LONG = 18;

    /** The rarer types are in a method of their own, which keeps this one small enough for the JIT to inline. */
    public final void write(@Nullable Object value, PackedBytes out) {
        if (value instanceof Long whole) {
            out.put(LONG).put(whole);
        } else if (value instanceof String text && !hasUnpairedSurrogate(text)) {
            out.put(UTF8_TEXT).put(text);
        } else if (value == null) {
            out.put(NULL);
        } else if (value instanceof BigDecimal number && number.precision() <= DIGITS_OF_A_LONG) {
            out.put(DECIMAL)
                    .put(number.scaleByPowerOfTen(number.scale()).longValue())
                    .put(number.scale());
        } else if (value instanceof LocalDateTime timestamp) {
            writeDate(timestamp.toLocalDate(), out.put(TIMESTAMP))
                    .put(timestamp.toLocalTime().toNanoOfDay());
        } else if (value instanceof LocalDate date) {
            writeDate(date, out.put(DATE));
        } else {
            writeRare(value, out);
        }
    }

    private void writeRare(Object value, PackedBytes out) {
        if (value instanceof String text) {
            // UTF-8 would turn an unpaired surrogate into a question mark before the XML writer can report it.
            out.put(UTF16_TEXT).put(text.length());
            text.chars().forEach(out::put);
        } else if (value instanceof BigDecimal number) {
            out.put(LARGE_DECIMAL).put(number.unscaledValue().toByteArray()).put(number.scale());
        } else if (value instanceof Boolean truth) {
            out.put(BOOLEAN).put(truth ? 1 : 0);
        } else if (value instanceof Double number) {
            out.put(DOUBLE).put(Double.doubleToLongBits(number));
        } else if (value instanceof Float number) {
            out.put(FLOAT).put(Float.floatToIntBits(number));
        } else if (value instanceof UUID id) {
            out.put(GUID).put(id.getMostSignificantBits()).put(id.getLeastSignificantBits());
        } else if (value instanceof LocalTime time) {
            out.put(TIME).put(time.toNanoOfDay());
        } else if (value instanceof OffsetTime time) {
            out.put(TIME_TZ)
                    .put(time.toLocalTime().toNanoOfDay())
                    .put(time.getOffset().getTotalSeconds());
        } else if (value instanceof OffsetDateTime timestamp) {
            writeDate(timestamp.toLocalDate(), out.put(TIMESTAMP_TZ))
                    .put(timestamp.toLocalTime().toNanoOfDay())
                    .put(timestamp.getOffset().getTotalSeconds());
        } else if (value instanceof byte[] bytes) {
            out.put(BINARY).put(bytes);
        } else {
            writeCustom(value, out);
        }
    }

    /** Writes a tag of the subclass, followed by the value. */
    protected void writeCustom(Object value, PackedBytes out) {
        throw new IllegalArgumentException("A " + value.getClass().getName() + " is not an SQL value");
    }

    public final @Nullable Object read(PackedBytes in) {
        int tag = in.getInt();
        return switch (tag) {
            case NULL -> null;
            case LONG -> in.getLong();
            case UTF8_TEXT -> in.getText();
            case DECIMAL -> BigDecimal.valueOf(in.getLong(), in.getInt());
            case TIMESTAMP -> readDate(in).atTime(readTime(in));
            case DATE -> readDate(in);
            default -> readRare(tag, in);
        };
    }

    private Object readRare(int tag, PackedBytes in) {
        return switch (tag) {
            case UTF16_TEXT -> readUtf16(in);
            case LARGE_DECIMAL -> new BigDecimal(new BigInteger(in.getBytes()), in.getInt());
            case BOOLEAN -> in.getLong() == 1;
            case DOUBLE -> Double.longBitsToDouble(in.getLong());
            case FLOAT -> Float.intBitsToFloat(in.getInt());
            case GUID -> new UUID(in.getLong(), in.getLong());
            case TIME -> readTime(in);
            case TIME_TZ -> readTime(in).atOffset(ZoneOffset.ofTotalSeconds(in.getInt()));
            case TIMESTAMP_TZ -> readDate(in).atTime(readTime(in)).atOffset(ZoneOffset.ofTotalSeconds(in.getInt()));
            case BINARY -> in.getBytes();
            default -> readCustom(tag, in);
        };
    }

    /** Reads what {@link #writeCustom} wrote after that tag. */
    protected Object readCustom(int tag, PackedBytes in) {
        throw new IllegalStateException("A packed row holds the unknown tag " + tag);
    }

    private static boolean hasUnpairedSurrogate(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (Character.isSurrogate(text.charAt(i))) {
                return text.codePoints().anyMatch(c -> Character.getType(c) == Character.SURROGATE);
            }
        }
        return false;
    }

    private static String readUtf16(PackedBytes in) {
        char[] text = new char[in.getInt()];
        for (int i = 0; i < text.length; i++) {
            text[i] = (char) in.getInt();
        }
        return new String(text);
    }

    private static PackedBytes writeDate(LocalDate date, PackedBytes out) {
        return out.put(date.getYear()).put(date.getMonthValue()).put(date.getDayOfMonth());
    }

    private static LocalDate readDate(PackedBytes in) {
        return LocalDate.of(in.getInt(), in.getInt(), in.getInt());
    }

    private static LocalTime readTime(PackedBytes in) {
        return LocalTime.ofNanoOfDay(in.getLong());
    }
}
