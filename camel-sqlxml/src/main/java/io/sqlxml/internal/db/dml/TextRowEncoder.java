package io.sqlxml.internal.db.dml;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sqlxml.internal.io.TextPieces;
import io.sqlxml.internal.value.Values;
import java.time.LocalDateTime;
import java.util.HexFormat;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Encodes rows as UTF-8 lines with tabs and backslash escapes, which both COPY and LOAD DATA read. Binary values are
 * hex.
 */
public final class TextRowEncoder extends BulkRowEncoder {
    private final String hexPrefix;

    public TextRowEncoder(InsertColumns insertColumns, Supplier<@Nullable RowValues> rows, String hexPrefix) {
        super(insertColumns, rows);
        this.hexPrefix = hexPrefix;
    }

    /** A value as PostgreSQL and MariaDB read it from text. */
    public static String text(Object value, String hexPrefix) {
        if (value instanceof String text) {
            return text;
        } else if (value instanceof Boolean truth) {
            return truth ? "1" : "0";
        } else if (value instanceof byte[] binary) {
            return hexPrefix + HexFormat.of().formatHex(binary);
        } else if (value instanceof LocalDateTime moment) {
            return moment.toLocalDate() + " " + moment.toLocalTime();
        } else if (value instanceof Double || value instanceof Float || value instanceof Long) {
            return value.toString();
        }
        return Values.text(value);
    }

    @Override
    protected void encode(RowValues row) {
        for (int column : insertColumns.columns) {
            Object value = value(row, column);
            makeRoom(32);
            if (value instanceof Long whole && whole >= 0) {
                putDigits(whole);
            } else if (value == RowValues.NULL) {
                bytes[size++] = '\\';
                bytes[size++] = 'N';
            } else if (value instanceof String text && text.length() > PIECE) {
                putPieces(TextPieces.split(text).map(TextRowEncoder::escaped));
            } else if (value instanceof byte[] binary && binary.length > PIECE) {
                put(escaped(hexPrefix));
                putPieces(split(binary).map(piece -> text(piece, "").getBytes(UTF_8)));
            } else {
                put(escaped(text(value, hexPrefix)));
            }
            makeRoom(1);
            bytes[size++] = '\t';
        }
        bytes[size - 1] = '\n';
    }

    private void putDigits(long whole) {
        int digits = 1;
        for (long rest = whole / 10; rest > 0; rest /= 10) {
            digits++;
        }
        long rest = whole;
        for (int i = digits - 1; i >= 0; i--, rest /= 10) {
            bytes[size + i] = (byte) ('0' + rest % 10);
        }
        size += digits;
    }

    private static byte[] escaped(String value) {
        byte[] text = value.getBytes(UTF_8);
        int escapes = 0;
        for (byte b : text) {
            escapes += escapeOf(b) != 0 ? 1 : 0;
        }
        if (escapes == 0) {
            return text;
        }
        byte[] escaped = new byte[text.length + escapes];
        int at = 0;
        for (byte b : text) {
            char escape = escapeOf(b);
            if (escape != 0) {
                escaped[at++] = '\\';
            }
            escaped[at++] = escape != 0 ? (byte) escape : b;
        }
        return escaped;
    }

    private static char escapeOf(byte b) {
        return b == '\\' ? '\\' : b > '\r' ? 0 : b == '\t' ? 't' : b == '\n' ? 'n' : b == '\r' ? 'r' : 0;
    }
}
