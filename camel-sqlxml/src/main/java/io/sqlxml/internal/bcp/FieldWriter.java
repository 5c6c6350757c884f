package io.sqlxml.internal.bcp;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.io.Limits;
import io.sqlxml.internal.value.BadValueException;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.ValueKind;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Writes one field of each exported record: it converts and encodes the value, and adds the length prefix, padding or
 * terminator.
 */
final class FieldWriter {
    final FormatField field;

    /** Null for a field that no column fills. */
    private final @Nullable BcpColumnType type;

    private final BcpColumnType source;
    private final Limits limits;
    private final @Nullable CsvQuote quote;

    /** The characters that a value of a CSV file can hold only in quotes. */
    private final String reserved;

    /** Creates a writer for a field that has no column, and so is always NULL. */
    FieldWriter(FormatField field, Limits limits) {
        this.field = field;
        quote = null;
        reserved = "";
        this.limits = limits;
        type = null;
        source = BcpColumnType.of(BcpType.SQLVARYBIN);
    }

    /** @param from the type of the result column that supplies the values */
    FieldWriter(BcpFormat format, FormatColumn column, ColumnType from, Limits limits) {
        this.limits = limits;
        field = format.fields.get(column.field());
        quote = format.quote;
        reserved = quote == null
                ? ""
                : (format.separator.isEmpty() ? "," : format.separator)
                        + field.terminatorChars()
                        + String.join("", format.rowTerminators());
        BcpColumnType declared = column.type();
        source = BcpColumnType.of(from);
        if (declared == null) {
            type = source;
        } else if (declared.type().isDecimal() && declared.bounds().size() == 0) {
            type = switch (source.type()) {
                case SQLDECIMAL -> source;
                case SQLSMALLINT -> BcpColumnType.of(BcpType.SQLDECIMAL, 5, 0);
                case SQLINT -> BcpColumnType.of(BcpType.SQLDECIMAL, 10, 0);
                case SQLBIGINT -> BcpColumnType.of(BcpType.SQLDECIMAL, 19, 0);
                default -> declared;
            };
        } else {
            type = declared;
        }
    }

    /** Writes a value as it was read from the database. */
    void write(@Nullable Object given, ByteArrayOutputStream out) {
        byte[] bytes = given == null || type == null ? null : encode(given, type);
        if (bytes != null && field.maxLength > 0 && bytes.length > field.maxLength) {
            throw tooLong(field.maxLength, "MAX_LENGTH");
        }
        if (field.prefix > 0) {
            writePrefixed(bytes, out);
        } else if (!field.isTerminated()) {
            writeFixed(bytes, out);
        } else if (bytes != null && quote != null) {
            writeCsv(bytes, quote, out);
        } else if (bytes != null) {
            writeTerminated(bytes, out);
        }
        out.writeBytes(field.terminator);
    }

    private byte @Nullable [] encode(Object given, BcpColumnType as) {
        Object value;
        if (given instanceof String text
                && as.kind() == ValueKind.BINARY
                && text.stripLeading().startsWith("<")) {
            value = BcpConversions.documentBytes(text);
        } else if (as.kind() == ValueKind.TEXT) {
            value = given instanceof String
                    ? given
                    : BcpConversions.convert(
                            source.kind() == ValueKind.TEXT ? given : inSource(given), source, ValueKind.TEXT);
        } else {
            value = BcpConversions.convert(given, source, as.kind());
        }
        if (value == null) {
            return null;
        }
        Object fitted = as.fit(value);
        if (field.isText() || as.kind() == ValueKind.TEXT) {
            return field.encoding.encode(
                    CharacterValues.print(fitted, as.bounds().scale()));
        }
        return fitted instanceof byte[] bytes ? bytes : NativeValues.write(as, fitted);
    }

    private Object inSource(Object given) {
        return source.fit(requireNonNull(BcpConversions.convert(given, source, source.kind())));
    }

    private void writePrefixed(byte @Nullable [] bytes, ByteArrayOutputStream out) {
        if (bytes != null && field.prefix < Integer.BYTES && bytes.length >= field.nullCount()) {
            throw tooLong(field.nullCount() - 1, "PREFIX_LENGTH");
        }
        long count = bytes == null ? -1 : bytes.length;
        for (int i = 0; i < field.prefix; i++) {
            out.write((int) (count >> (Byte.SIZE * i)));
        }
        if (bytes != null) {
            out.writeBytes(bytes);
        }
    }

    private void writeFixed(byte @Nullable [] bytes, ByteArrayOutputStream out) {
        limits.checkValueLength(field.length);
        int length = bytes == null ? 0 : bytes.length;
        if (length > field.length) {
            throw tooLong(field.length, "LENGTH");
        }
        if (!field.isText() && type != null && field.length > 0) {
            if (bytes == null) {
                throw new BadValueException("a value", "A NativeFixed field cannot hold NULL: give it a prefix.");
            }
            if (type.type().size > 0 && length != field.length) {
                throw NativeValues.wrongSize(type);
            }
        }
        if (bytes != null) {
            out.writeBytes(bytes);
        }
        boolean text = field.isText() || (type != null && type.kind() == ValueKind.TEXT);
        byte[] filler = text ? " ".getBytes(field.encoding.charset) : new byte[1];
        for (int i = 0; i < field.length - length; i++) {
            out.write(filler[i % filler.length]);
        }
    }

    private void writeCsv(byte[] value, CsvQuote csvQuote, ByteArrayOutputStream out) {
        String text = field.encoding.decode(value, 0, value.length);
        String written = csvQuote.protect(text, reserved);
        out.writeBytes(written.length() == text.length() ? value : field.encoding.encode(written));
    }

    private void writeTerminated(byte[] value, ByteArrayOutputStream out) {
        byte[] empty = new byte[field.encoding.codeUnitSize];
        if (Arrays.equals(value, empty)) {
            throw new BadValueException(
                    "more than a lone U+0000, which stands for an empty value,", "Give the field a prefix.");
        }
        byte[] bytes = value.length == 0 ? empty : value;
        byte[] ended = Arrays.copyOf(bytes, bytes.length + field.terminator.length);
        System.arraycopy(field.terminator, 0, ended, bytes.length, field.terminator.length);
        if (field.encoding.find(field.terminator, ended, 0, ended.length) != bytes.length) {
            throw new BadValueException(
                    "text in which the terminator \"" + field.escapedTerminator() + "\" does not come early",
                    "Set format=CSV, choose another terminator, or give the field a prefix.");
        }
        out.writeBytes(bytes);
    }

    private static BadValueException tooLong(long max, String attribute) {
        return new BadValueException(
                "at most " + max + " bytes", "Correct the value, or raise the field's " + attribute + ".");
    }
}
