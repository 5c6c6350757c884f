package io.sqlxml.internal.bcp;

import io.sqlxml.internal.error.Failure;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** The character that may enclose a field of a CSV file, and is written twice within such a field. */
public record CsvQuote(String text) {
    /** Returns the quote that the options {@code format} and {@code fieldQuote} ask for, or null unless it is CSV. */
    public static @Nullable CsvQuote of(@Nullable String format, @Nullable String fieldQuote) {
        if (format == null) {
            if (fieldQuote != null) {
                throw Failure.definition("The option fieldQuote applies only to CSV. Add format=CSV, or remove it.");
            }
            return null;
        }
        if (!format.equalsIgnoreCase("CSV")) {
            throw Failure.definition(
                    "The option format cannot be " + format + ". Give CSV, or leave it out for a file without quotes.");
        }
        String text = fieldQuote == null
                ? "\""
                : fieldQuote.matches("0[xX]\\p{XDigit}{2}")
                        ? Character.toString(HexFormat.fromHexDigits(fieldQuote, 2, 4))
                        : fieldQuote;
        if (text.length() != 1 || text.isBlank()) {
            throw Failure.definition("The option fieldQuote cannot be \"" + fieldQuote
                    + "\". Give one character that is not white space, or its code as in 0x27.");
        }
        return new CsvQuote(text);
    }

    /** Fails unless the field can be one of a CSV file whose first field is the other. */
    void check(FormatField field, FormatField first) {
        if (!field.isText() || !field.isTerminated()) {
            throw Failure.definition("format=CSV needs text fields with a terminator, and field " + field.id
                    + " is native, or has a prefix or a fixed length. Remove the option, or change the field.");
        }
        if (field.encoding.codeUnitSize != first.encoding.codeUnitSize) {
            throw Failure.definition("format=CSV cannot mix Char and NChar fields, as fields " + first.id + " and "
                    + field.id + " do. Change one of them.");
        }
        if (field.terminatorChars().contains(text)) {
            throw Failure.definition("The terminator of field " + field.id + " holds the quote " + text
                    + ", which format=CSV removes by itself. Take it out of the terminator, or remove the option.");
        }
        if (!field.encoding.charset.newEncoder().canEncode(text)) {
            throw Failure.definition(
                    "The fieldQuote " + text + " cannot be written in " + field.encoding.charset + ". Choose another.");
        }
    }

    /**
     * Encloses the value in quotes if a reader could otherwise take it for something else: for NULL, for several fields
     * or records, or for one of the marks that may open or close a file.
     *
     * @param reserved the characters of which the format's terminators consist
     */
    String protect(String value, String reserved) {
        boolean needed = value.isEmpty() || value.contains(text) || value.regionMatches(true, 0, "sep=", 0, 4);
        for (int i = 0; !needed && i < value.length(); i++) {
            char c = value.charAt(i);
            needed = (c < ' ' && c != '\t') || c == '\uFEFF' || reserved.indexOf(c) >= 0;
        }
        return needed ? text + value.replace(text, text + text) + text : value;
    }

    /** Turns each doubled quote of an enclosed value into one. */
    String unescape(String value) {
        return value.replace(text + text, text);
    }
}
