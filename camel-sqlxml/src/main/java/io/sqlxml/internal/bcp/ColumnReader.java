package io.sqlxml.internal.bcp;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.value.BadValueException;
import io.sqlxml.internal.value.CharSlice;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.DatePatterns;
import io.sqlxml.internal.value.ValueKind;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Decodes the value of one format column from the current record of a {@link RecordSplitter}. An instance is used for
 * one data file.
 */
final class ColumnReader {
    private static final int MAX_PLAIN_NUMBER_LENGTH = 18;

    final FormatColumn column;

    /**
     * The column's declared type. Without one it is text for a character field, and for a native field the fixed-size
     * type of the table's column or else binary.
     */
    final BcpColumnType type;

    private final RecordSplitter splitter;
    private final int index;
    private final FormatField field;
    private final Charset declared;
    private final boolean tryPlainNumber;
    private final char[] numerals = new char[MAX_PLAIN_NUMBER_LENGTH];
    private final CharSlice window = new CharSlice();
    private final ValueKind wanted;
    private final int maxLength;
    private final DatePatterns dates;
    private final IntFunction<String> likelyCause;

    /**
     * @param destination the type of the table column that the values are loaded into, or null if there is none
     * @param likelyCause gives the hint for a bad value in the field of that index
     */
    ColumnReader(
            BcpFormat format,
            FormatColumn column,
            RecordSplitter splitter,
            @Nullable ColumnType destination,
            DatePatterns dates,
            IntFunction<String> likelyCause) {
        this.dates = dates;
        this.likelyCause = likelyCause;
        this.column = column;
        this.splitter = splitter;
        index = column.field();
        field = splitter.fields[index];
        // A generated MAX_LENGTH is that of the text which bcpOut writes. Other forms, such as "true", may be longer.
        maxLength = format.generated && field.isTerminated() ? 0 : field.maxLength;
        declared = format.fields.get(index).encoding.charset;
        BcpColumnType stored = destination == null ? null : BcpColumnType.of(destination);
        if (column.type() != null) {
            type = column.type();
        } else if (field.isText()) {
            type = BcpColumnType.of(BcpType.SQLNVARCHAR);
        } else {
            type = stored != null && stored.type().size > 0 ? stored : BcpColumnType.of(BcpType.SQLVARYBIN);
        }
        boolean freeText = type.kind() == ValueKind.TEXT && type.bounds().size() == 0;
        wanted = freeText && destination != null ? destination.kind() : type.kind();
        tryPlainNumber = field.isText()
                && field.encoding.hasAsciiNumerals
                && (wanted == ValueKind.INTEGER || wanted == ValueKind.DECIMAL);
    }

    /**
     * Returns the value in the current record, or null for NULL. It is of the column's kind, except that text destined
     * for a numeric table column may already have been parsed as a number.
     */
    @Nullable
    Object read() {
        try {
            Object value = decode();
            return value == null
                            || (type.kind() == ValueKind.TEXT && type.bounds().size() == 0)
                    ? value
                    : type.fit(value);
        } catch (BadValueException bad) {
            throw refuse(bad);
        }
    }

    private @Nullable Object decode() {
        byte[] bytes = splitter.bytes();
        int start = splitter.start(index);
        int length = splitter.length(index);
        if (length < 0 || (length == 0 && field.prefix == 0 && !splitter.isQuoted(index))) {
            return null;
        }
        if (maxLength > 0) {
            checkLength();
        }
        if (tryPlainNumber && length > 0 && length <= MAX_PLAIN_NUMBER_LENGTH) {
            for (int i = 0; i < length; i++) {
                numerals[i] = (char) bytes[start + i];
            }
            Object number = window.set(numerals, 0, length).asPlainNumber(wanted);
            if (number != null) {
                return number;
            }
        }
        if (length == field.encoding.codeUnitSize
                && field.isTerminated()
                && NativeValues.unsigned(bytes, start, length) == 0
                && !splitter.isQuoted(index)) {
            length = 0;
        }
        if (field.isText() || type.kind() == ValueKind.TEXT) {
            return CharacterValues.parse(length == 0 ? "" : splitter.text(index), type.kind(), dates);
        }
        return type.kind() == ValueKind.BINARY
                ? Arrays.copyOfRange(bytes, start, start + length)
                : NativeValues.read(type, bytes, start, length);
    }

    private void checkLength() {
        boolean recoded = !declared.equals(field.encoding.charset);
        if ((recoded ? splitter.text(index).getBytes(declared).length : splitter.valueSize(index)) > maxLength) {
            throw new BadValueException(
                    "at most " + maxLength + " bytes", "Correct the value, or raise the field's MAX_LENGTH.");
        }
    }

    /** Whether the values stay text, so that nothing in them would be refused. */
    boolean keepsText() {
        return wanted == ValueKind.TEXT || wanted == ValueKind.XML || wanted == ValueKind.OTHER;
    }

    /** Whether the text could be a value of the column. Its length and range are not checked. */
    boolean accepts(String text) {
        try {
            Object unused = CharacterValues.parse(text, wanted, dates);
            return true;
        } catch (BadValueException bad) {
            return false;
        }
    }

    /** Whether the text is the column's name, as a header line would have it. */
    boolean isItsName(String text) {
        return text.replace("\"", "").strip().equalsIgnoreCase(column.name());
    }

    /** Decodes the bytes of a native field without a declared type as text in the field's code page. */
    String asText(byte[] bytes) {
        return field.encoding.decode(bytes, 0, bytes.length);
    }

    Failure refuse(BadValueException bad) {
        return explain(Failure.data("Column " + column.name() + " needs " + bad.expected() + " but got "
                        + Failure.quote(shown()) + ". " + bad.remedy())
                .inColumn(column.name()));
    }

    /** Returns the value as it is in the file, shortened and escaped for an error message. */
    String shown() {
        int start = splitter.start(index);
        return field.isText() || type.kind() == ValueKind.TEXT
                ? splitter.sample(index)
                        .replace("\r", "\\r")
                        .replace("\n", "\\n")
                        .replace("\0", "\\0")
                : "0x"
                        + HexFormat.of()
                                .withUpperCase()
                                .formatHex(
                                        splitter.bytes(),
                                        start,
                                        start + Math.max(0, Math.min(100, splitter.length(index))));
    }

    /** Adds the position in the file and the likely cause to a failure. */
    Failure explain(Failure failure) {
        return splitter.withPosition(failure.withText("", likelyCause.apply(index)), index);
    }
}
