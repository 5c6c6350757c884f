package io.sqlxml.internal.bcp;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.Input;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Splits a CSV file as RFC 4180 and BULK INSERT's {@code FORMAT = 'CSV'} describe it. A record ends at the first row
 * terminator outside quotes, however many fields it has had, so one bad record does not shift those after it.
 *
 * <p>This is not a CSV library's work, because those read characters from a Reader in one encoding, with one delimiter.
 * A format file gives each field its own terminator and code page, errors give byte offsets, the ledger digests each
 * record's bytes, and numbers are parsed in the buffer without becoming strings.
 */
final class CsvRecordSplitter extends RecordSplitter {
    private final int last = fields.length - 1;
    private final CsvQuote quote;
    private final byte[][] quotes;
    private final byte[] blank;

    /** For each field, what would separate it from a further field. It is empty if nothing would. */
    private final byte[][] separators;

    private final String separator;
    private final byte[][] rowTerminators;

    /** Marks the bytes with which a separator or a row terminator begins. */
    private final boolean[] stops = new boolean[256];

    private final boolean[] quoted = new boolean[fields.length];
    private final int[] doubledQuotes = new int[fields.length];
    private boolean inQuotes;
    private boolean recordEnded;
    private boolean lacksTerminator;
    private boolean isRow;
    private @Nullable Failure fault;

    CsvRecordSplitter(BcpFormat format, CsvQuote quote, Input input) {
        super(format, input);
        this.quote = quote;
        FieldEncoding encoding = fields[last].encoding;
        separator = format.separator;
        blank = encoding.encode(" ");
        quotes = new byte[fields.length][];
        separators = new byte[fields.length][];
        Arrays.setAll(quotes, i -> fields[i].encoding.encode(quote.text()));
        Arrays.setAll(separators, i -> i < last ? fields[i].terminator : encoding.encodeLeniently(separator));
        rowTerminators =
                format.rowTerminators().stream().map(encoding::encodeLeniently).toArray(byte[][]::new);
        for (byte[][] terminators : List.of(separators, rowTerminators)) {
            Arrays.stream(terminators)
                    .filter(terminator -> terminator.length > 0)
                    .forEach(terminator -> stops[terminator[0] & 0xFF] = true);
        }
    }

    @Override
    boolean readFields() {
        fault = null;
        recordEnded = false;
        int count = 0;
        int surplusStart = 0;
        while (!recordEnded) {
            if (count == last) {
                surplusStart = size;
            } else if (count > last) {
                checkLength(last, size - surplusStart);
            }
            // Fields beyond the format's take turns in the place of the last.
            readField(Math.min(count++, last));
        }
        for (int i = count; i <= last; i++) {
            starts[i] = size;
            lengths[i] = 0;
            quoted[i] = false;
        }
        if (count == 1 && lacksTerminator && lengths[0] == 0 && !quoted[0]) {
            return false;
        }
        isRow = !(count == 1 && last > 0 && isBlankLine()) && !(record() == 1 && isSeparatorLine());
        if (isRow && count != fields.length && fault == null) {
            fault = wrongCount(count);
        }
        return true;
    }

    private boolean isBlankLine() {
        return !quoted[0]
                && lenientText(0, 0, lengths[0]).chars().allMatch(c -> c == CTRL_Z || Character.isWhitespace(c));
    }

    /** Whether the record is Excel's {@code sep=} line. It fails if that names another separator. */
    private boolean isSeparatorLine() {
        String named = RecordInspector.separatorNamedBy(sample(0, 0, size));
        if (named != null && last > 0 && !named.equals(fields[0].terminatorChars())) {
            throw fatal(
                    0,
                    "The file's first line, sep=" + FormatField.escape(named) + ", names another separator than \""
                            + fields[0].escapedTerminator() + "\". Give it as the field terminator.");
        }
        return named != null;
    }

    private Failure wrongCount(int count) {
        String text = "The record has " + count + (count == 1 ? " field" : " fields") + ", but the format has "
                + fields.length + ".";
        String layout = last == 0 ? "" : RecordInspector.otherLayout(sample(0, 0, size), fields[0]);
        if (count > last) {
            return withPosition(
                    Failure.data(text + " Put a value that holds \"" + FormatField.escape(separator)
                            + "\" in quotes, or drop the other fields with a format file." + layout),
                    last);
        }
        return lacksTerminator && record() > 1
                ? fatal(count - 1, text + " The file ends inside it, and may be cut short." + layout)
                : malformed(
                        count - 1,
                        text + " Add the missing fields, or put a value that holds a line end in quotes."
                                + " Lines before or after the data can be left out with firstRow and lastRow."
                                + layout);
    }

    private void readField(int index) {
        int begin = size;
        starts[index] = begin;
        int opening = skipBlanks(index, begin);
        quoted[index] = matchesAt(quotes[index], opening);
        if (!quoted[index]) {
            lengths[index] = readToTerminator(index, begin) - begin;
            checkLength(index, lengths[index]);
            return;
        }
        int from = opening + quotes[index].length;
        int closing = findClosingQuote(index, from);
        int after = skipBlanks(index, closing + quotes[index].length);
        if (readToTerminator(index, after) > after) {
            noteTextAfterQuote(index, from, closing);
        }
        starts[index] = from;
        lengths[index] = closing - from;
    }

    /** Blanks around a quoted value are not data, unless they begin a terminator. */
    private int skipBlanks(int index, int from) {
        int at = from;
        while (matchesAt(blank, at) && separatorAt(index, at) == 0 && matchAny(rowTerminators, at) == 0) {
            at += blank.length;
            checkLength(index, at - from);
        }
        return at;
    }

    private int separatorAt(int index, int offset) {
        return matchesAt(separators[index], offset) ? separators[index].length : 0;
    }

    private int findClosingQuote(int index, int from) {
        byte[] mark = quotes[index];
        inQuotes = true;
        doubledQuotes[index] = 0;
        for (int at = from; ; at += 2 * mark.length) {
            at = search(index, mark, at);
            if (at < 0) {
                throw fatal(
                        index,
                        "The quote that opens the field is never closed. Close it, and write a quote within a value"
                                + " twice. The file may also be cut short.");
            }
            checkLength(index, at - from - (long) doubledQuotes[index] * mark.length);
            if (!matchesAt(mark, at + mark.length)) {
                inQuotes = false;
                return at;
            }
            doubledQuotes[index]++;
        }
    }

    /**
     * If the quotes enclose a row terminator, the first was probably never closed and has run into other records. Those
     * must not be left out as one bad record.
     */
    private void noteTextAfterQuote(int index, int from, int closing) {
        if (Arrays.stream(rowTerminators).anyMatch(terminator -> contains(index, terminator, from, closing))) {
            throw fatal(
                    index,
                    "The quote that opens the field is not closed on its line, and text follows the next quote. Close"
                            + " it, and write a quote within a value twice.");
        }
        if (fault == null) {
            fault = withPosition(
                    Failure.data("Text follows the quote that closes the field. Write a quote within a value twice."
                            + RecordInspector.otherLayout(sample(index, closing, size), fields[index])),
                    index);
        }
    }

    /** Returns the offset at which the field ends, and moves past its separator or the row terminator. */
    private int readToTerminator(int index, int from) {
        for (int at = from; (at = searchAny(index, stops, at)) >= 0; ) {
            int separatorLength = separatorAt(index, at);
            int rowLength = matchAny(rowTerminators, at);
            if (separatorLength > 0 || rowLength > 0) {
                // One terminator may begin with the other, as "|" and "|\n" do, or be the same.
                recordEnded = rowLength > separatorLength || (rowLength == separatorLength && index == last);
                size = at + Math.max(separatorLength, rowLength);
                return at;
            }
            checkLength(index, at - from);
            at += fields[index].encoding.sizeOfCharacter(byteAt(at));
        }
        recordEnded = true;
        lacksTerminator = true;
        size = available();
        return endOfData(index, from);
    }

    @Override
    String describeTooLong(int field, long length) {
        return inQuotes
                ? "The quote that opens the field is not closed within the bytes that"
                : super.describeTooLong(field, length);
    }

    @Override
    boolean lacksTerminator() {
        return lacksTerminator;
    }

    @Override
    boolean isRow() {
        return isRow;
    }

    @Override
    void checkFields() {
        if (fault != null) {
            throw fault;
        }
    }

    @Override
    boolean isQuoted(int field) {
        return quoted[field];
    }

    @Override
    int valueSize(int field) {
        return lengths[field] - (quoted[field] ? doubledQuotes[field] * quotes[field].length : 0);
    }

    @Override
    String text(int field) {
        String text = super.text(field);
        return quoted[field] && doubledQuotes[field] > 0 ? quote.unescape(text) : text;
    }
}
