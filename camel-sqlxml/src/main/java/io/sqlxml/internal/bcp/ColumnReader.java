package io.sqlxml.internal.bcp;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.value.BadValue;
import io.sqlxml.internal.value.Chars;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.Kind;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** Makes the values of one column from the bytes of its field, for one file. */
final class ColumnReader {
    private static final int LONGEST_PLAIN_NUMBER = 18;

    final FormatColumn column;

    /** The column's own type, or else that of what its field holds: text or binary. */
    final ValueType type;

    private final Cutter cutter;
    private final int index;
    private final Field field;
    private final Charset declared;
    private final boolean tryPlainNumber;
    private final char[] numerals = new char[LONGEST_PLAIN_NUMBER];
    private final Chars window = new Chars();
    private final Kind wanted;

    /** {@code destination} is the type of the table's column, if the values go to one. */
    ColumnReader(Format format, FormatColumn column, Cutter cutter, @Nullable ColumnType destination) {
        this.column = column;
        this.cutter = cutter;
        index = column.field();
        field = cutter.fields[index];
        declared = format.fields.get(index).code.charset;
        ValueType stored = destination == null ? null : ValueType.of(destination);
        if (column.type() != null) {
            type = column.type();
        } else if (field.isText()) {
            type = ValueType.of(BcpType.SQLNVARCHAR);
        } else {
            type = stored != null && stored.type().size > 0 ? stored : ValueType.of(BcpType.SQLVARYBIN);
        }
        boolean freeText = type.kind() == Kind.TEXT && type.bounds().size() == 0;
        wanted = freeText && destination != null ? destination.kind() : type.kind();
        tryPlainNumber =
                field.isText() && field.code.hasAsciiNumerals && (wanted == Kind.INTEGER || wanted == Kind.DECIMAL);
    }

    /**
     * The present record's value, or null for NULL. It is of the column's kind, except that text which is bound for a
     * numeric column may be a number already.
     */
    @Nullable
    Object read() {
        try {
            Object value = decode();
            return value == null || (type.kind() == Kind.TEXT && type.bounds().size() == 0) ? value : type.fit(value);
        } catch (BadValue bad) {
            throw refuse(bad);
        }
    }

    private @Nullable Object decode() {
        byte[] bytes = cutter.bytes();
        int start = cutter.start(index);
        int length = cutter.length(index);
        if (length < 0 || (length == 0 && field.prefix == 0)) {
            return null;
        }
        if (field.maxLength > 0) {
            checkLength(bytes, start, length);
        }
        if (tryPlainNumber && length <= LONGEST_PLAIN_NUMBER) {
            for (int i = 0; i < length; i++) {
                numerals[i] = (char) bytes[start + i];
            }
            Object number = window.set(numerals, 0, length).asPlainNumber(wanted);
            if (number != null) {
                return number;
            }
        }
        if (length == field.code.unit && field.isTerminated() && NativeForms.unsigned(bytes, start, length) == 0) {
            length = 0;
        }
        if (field.isText() || type.kind() == Kind.TEXT) {
            return TextForms.parse(field.code.decode(bytes, start, start + length), type.kind());
        }
        return type.kind() == Kind.BINARY
                ? Arrays.copyOfRange(bytes, start, start + length)
                : NativeForms.read(type, bytes, start, length);
    }

    private void checkLength(byte[] bytes, int start, int length) {
        boolean recoded = !declared.equals(field.code.charset);
        if ((recoded ? new String(bytes, start, length, UTF_8).getBytes(declared).length : length) > field.maxLength) {
            throw new BadValue(
                    "at most " + field.maxLength + " bytes", "Correct the value, or raise the field's MAX_LENGTH.");
        }
    }

    /** The bytes of an untyped native field as text in its code page. */
    String asText(byte[] bytes) {
        return field.code.decode(bytes, 0, bytes.length);
    }

    Failure refuse(BadValue bad) {
        return explain(Failure.data("Column " + column.name() + " needs " + bad.expected() + " but got "
                        + Failure.quote(shown()) + ". " + bad.remedy())
                .inColumn(column.name()));
    }

    /** The value as the file has it. */
    String shown() {
        int start = cutter.start(index);
        return field.isText() || type.kind() == Kind.TEXT
                ? cutter.sample(index).replace("\r", "\\r").replace("\n", "\\n").replace("\0", "\\0")
                : "0x"
                        + HexFormat.of()
                                .withUpperCase()
                                .formatHex(
                                        cutter.bytes(),
                                        start,
                                        start + Math.max(0, Math.min(100, cutter.length(index))));
    }

    /** Adds the place and the likely cause. */
    Failure explain(Failure failure) {
        return cutter.place(failure.reworded("", cutter.likelyCause(index)), index);
    }
}
