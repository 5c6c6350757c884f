package io.sqlxml.internal.bcp;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.io.Limits;
import io.sqlxml.internal.value.BadValue;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.Kind;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Writes one field of each record, with its prefix, padding and terminator. */
final class FieldWriter {
    final Field field;

    /** Null for a field that no column fills. */
    private final @Nullable ValueType type;

    private final ValueType source;
    private final Limits limits;

    /** A field that is always NULL. */
    FieldWriter(Field field, Limits limits) {
        this.field = field;
        this.limits = limits;
        type = null;
        source = ValueType.of(BcpType.SQLVARYBIN);
    }

    /** {@code from} is the type of the result's column. */
    FieldWriter(Field field, @Nullable ValueType declared, ColumnType from, Limits limits) {
        this.field = field;
        this.limits = limits;
        source = ValueType.of(from);
        if (declared == null) {
            type = source;
        } else if (declared.type().isDecimal() && declared.bounds().size() == 0) {
            type = switch (source.type()) {
                case SQLDECIMAL -> source;
                case SQLSMALLINT -> ValueType.of(BcpType.SQLDECIMAL, 5, 0);
                case SQLINT -> ValueType.of(BcpType.SQLDECIMAL, 10, 0);
                case SQLBIGINT -> ValueType.of(BcpType.SQLDECIMAL, 19, 0);
                default -> declared;
            };
        } else {
            type = declared;
        }
    }

    /** Takes a value as the database gave it. */
    void write(@Nullable Object given, ByteArrayOutputStream out) {
        byte[] bytes = given == null || type == null ? null : encode(given, type);
        if (bytes != null && field.maxLength > 0 && bytes.length > field.maxLength) {
            throw tooLong(field.maxLength, "MAX_LENGTH");
        }
        if (field.prefix > 0) {
            writeCounted(bytes, out);
        } else if (!field.isTerminated()) {
            writeFixed(bytes, out);
        } else if (bytes != null) {
            writeTerminated(bytes, out);
        }
        out.writeBytes(field.terminator);
    }

    private byte @Nullable [] encode(Object given, ValueType as) {
        Object value;
        if (given instanceof String text
                && as.kind() == Kind.BINARY
                && text.stripLeading().startsWith("<")) {
            value = Conversions.documentBytes(text);
        } else if (as.kind() == Kind.TEXT) {
            value = given instanceof String
                    ? given
                    : Conversions.convert(source.kind() == Kind.TEXT ? given : inSource(given), source, Kind.TEXT);
        } else {
            value = Conversions.convert(given, source, as.kind());
        }
        if (value == null) {
            return null;
        }
        Object fitted = as.fit(value);
        if (field.isText() || as.kind() == Kind.TEXT) {
            return field.code.encode(TextForms.print(fitted, as.bounds().scale()));
        }
        return fitted instanceof byte[] bytes ? bytes : NativeForms.write(as, fitted);
    }

    private Object inSource(Object given) {
        return source.fit(requireNonNull(Conversions.convert(given, source, source.kind())));
    }

    private void writeCounted(byte @Nullable [] bytes, ByteArrayOutputStream out) {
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
                throw new BadValue("a value", "A NativeFixed field cannot hold NULL: give it a prefix.");
            }
            if (type.type().size > 0 && length != field.length) {
                throw NativeForms.wrongSize(type);
            }
        }
        if (bytes != null) {
            out.writeBytes(bytes);
        }
        boolean text = field.isText() || (type != null && type.kind() == Kind.TEXT);
        byte[] filler = text ? " ".getBytes(field.code.charset) : new byte[1];
        for (int i = 0; i < field.length - length; i++) {
            out.write(filler[i % filler.length]);
        }
    }

    private void writeTerminated(byte[] value, ByteArrayOutputStream out) {
        byte[] empty = new byte[field.code.unit];
        if (Arrays.equals(value, empty)) {
            throw new BadValue("more than a lone U+0000, which stands for an empty value,", "Give the field a prefix.");
        }
        byte[] bytes = value.length == 0 ? empty : value;
        byte[] ended = Arrays.copyOf(bytes, bytes.length + field.terminator.length);
        System.arraycopy(field.terminator, 0, ended, bytes.length, field.terminator.length);
        if (field.code.find(field.terminator, ended, 0, ended.length) != bytes.length) {
            throw new BadValue(
                    "text in which the terminator \"" + field.spelt() + "\" does not come early",
                    "Choose another terminator, or give the field a prefix.");
        }
        out.writeBytes(bytes);
    }

    private static BadValue tooLong(long most, String attribute) {
        return new BadValue("at most " + most + " bytes", "Correct the value, or raise the field's " + attribute + ".");
    }
}
