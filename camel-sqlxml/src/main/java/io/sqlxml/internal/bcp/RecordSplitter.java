package io.sqlxml.internal.bcp;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.Input;
import io.sqlxml.internal.io.Limits;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;

/**
 * Splits a data file into records and fields as it streams in. It holds the current record in a buffer, and exposes
 * each field as an offset and a length in that buffer, so that nothing is copied. A subclass knows where fields end. It
 * counts its offsets from the start of the record, since the record moves when the buffer is refilled.
 */
abstract sealed class RecordSplitter permits BcpRecordSplitter, CsvRecordSplitter {
    /** The character with which DOS and {@code copy /a} mark the end of a text file. */
    static final char CTRL_Z = '\u001A';

    private static final int MAX_BUFFER_SIZE = Integer.MAX_VALUE - 16;
    private static final int MAX_SAMPLE_SIZE = 4096;
    private static final int HEAD_SIZE = 512;

    /**
     * The fields as they are encoded in the stream. They can differ from the format's if the message body was a string.
     */
    final FormatField[] fields;

    final boolean isPlainText;
    final int[] starts;
    final int[] lengths;

    /** The number of bytes of the current record that have been split. */
    int size;

    private final InputStream in;
    private final Limits limits;
    private final byte[] head;
    private byte[] buffer;
    private int recordStart;
    private int limit;
    private long bufferOffset;
    private boolean ended;
    private long record;

    RecordSplitter(BcpFormat format, Input input) {
        limits = input.limits();
        isPlainText = format.isPlainText();
        head = input.isDecoded() ? new byte[0] : input.peek(HEAD_SIZE);
        boolean asText =
                input.isDecoded() && format.fields.stream().allMatch(field -> field.isTerminated() && field.isText());
        fields = format.fields.stream()
                .map(field -> asText ? field.inUtf8() : field)
                .toArray(FormatField[]::new);
        in = input.isDecoded() && !asText ? reencoded(format, input) : input;
        starts = new int[fields.length];
        lengths = new int[fields.length];
        buffer = new byte[input.isSmall() ? 2048 : 1 << 16];
    }

    static RecordSplitter of(BcpFormat format, Input input) {
        return format.quote == null
                ? new BcpRecordSplitter(format, input)
                : new CsvRecordSplitter(format, format.quote, input);
    }

    private static InputStream reencoded(BcpFormat format, Input input) {
        FieldEncoding encoding = format.fields.get(0).encoding;
        if (!format.fields.stream()
                .allMatch(field -> field.isText() && field.prefix == 0 && field.encoding.equals(encoding))) {
            throw Failure.data("The body is a string, but the format has native fields, prefixes or several encodings."
                            + " Send the file or its bytes.")
                    .fatal();
        }
        return new ReencodingStream(input, encoding);
    }

    /** Finds the fields of the record that begins here. Returns false if the rest of the file makes no record. */
    abstract boolean readFields();

    /** Whether the record stands for a row. A blank line of a CSV file has a number, but does not. */
    boolean isRow() {
        return true;
    }

    /** Throws a failure if the record could be found, but not divided into the fields of the format. */
    void checkFields() {}

    /** Whether the field stood in quotes, which are not part of its value. */
    boolean isQuoted(int field) {
        return false;
    }

    /** Returns the size of the field's value in bytes, where a doubled quote counts once. */
    int valueSize(int field) {
        return lengths[field];
    }

    /** Decodes the value of a text field. */
    String text(int field) {
        return fields[field].encoding.decode(buffer, start(field), start(field) + lengths[field]);
    }

    /** Returns the number of the current record, counted from 1. */
    final long record() {
        return record;
    }

    final byte[] bytes() {
        return buffer;
    }

    final int start(int field) {
        return recordStart + starts[field];
    }

    /** Returns the length of the field's value in bytes, or -1 if its prefix marks it as NULL. */
    final int length(int field) {
        return lengths[field];
    }

    final byte[] copyOfRecord() {
        return Arrays.copyOfRange(buffer, recordStart, recordStart + size);
    }

    /** Whether the end of the file has stood in for the record's terminator. */
    abstract boolean lacksTerminator();

    /** Moves to the next record, and returns false at the end of the file. */
    final boolean next() {
        if (record == 0) {
            skipByteOrderMark();
        }
        recordStart += size;
        size = 0;
        if (!has(1)) {
            return false;
        }
        record++;
        return readFields();
    }

    private void skipByteOrderMark() {
        FormatField first = fields[0];
        if (!first.isText() || first.prefix > 0) {
            return;
        }
        for (Charset marked : List.of(UTF_8, StandardCharsets.UTF_16LE, StandardCharsets.UTF_16BE)) {
            byte[] mark = "\uFEFF".getBytes(marked);
            // In a single-byte code page, FE FF are two letters and not a byte order mark.
            boolean counts = !marked.equals(StandardCharsets.UTF_16BE)
                    || first.encoding.codeUnitSize > 1
                    || first.encoding.charset.equals(UTF_8);
            if (counts && matchesAt(mark, 0)) {
                if (!marked.equals(first.encoding.charset)) {
                    record = 1;
                    throw withPosition(
                            Failure.data("The file begins with the byte order mark of " + marked
                                            + ", but the field is in "
                                            + first.encoding.charset + ". Use "
                                            + (marked.equals(StandardCharsets.UTF_16LE)
                                                    ? "kind=unicode or NChar fields."
                                                    : "kind=char or Char fields without a COLLATION, and codePage="
                                                            + (marked.equals(UTF_8) ? "65001." : "1201.")))
                                    .fatal(),
                            0);
                }
                size = mark.length;
                return;
            }
        }
    }

    /**
     * Returns the first offset, at or after {@code from}, at which these bytes of the field's encoding stand, or -1 if
     * the file ends first. It fails once it has passed more than {@code maxValueLength} bytes.
     */
    final int search(int field, byte[] wanted, int from) {
        int found;
        int at = from;
        do {
            found = fields[field].encoding.find(wanted, buffer, recordStart + at, limit);
        } while (found < 0 && (at = readOn(field, from, ~found - recordStart)) >= 0);
        return found < 0 ? -1 : found - recordStart;
    }

    /** The same as {@link #search}, for a character whose first byte is one of those that are marked. */
    final int searchAny(int field, boolean[] marked, int from) {
        int found;
        int at = from;
        do {
            found = fields[field].encoding.findAny(marked, buffer, recordStart + at, limit);
        } while (found < 0 && (at = readOn(field, from, ~found - recordStart)) >= 0);
        return found < 0 ? -1 : found - recordStart;
    }

    /** Reads more for a search that has come from one offset to another. Returns the latter, or -1 at the end. */
    private int readOn(int field, int from, int reached) {
        checkLength(field, reached - from);
        return fill() ? reached : -1;
    }

    /** Whether these bytes of the field's encoding stand between two offsets that have been read. */
    final boolean contains(int field, byte[] wanted, int from, int to) {
        return fields[field].encoding.find(wanted, buffer, recordStart + from, recordStart + to) >= 0;
    }

    /** Whether these bytes stand at the offset. It reads no further than the first byte that differs. */
    final boolean matchesAt(byte[] wanted, int offset) {
        for (int i = 0; i < wanted.length; i++) {
            if (!has(offset + i + 1L) || buffer[recordStart + offset + i] != wanted[i]) {
                return false;
            }
        }
        return true;
    }

    /** Returns the length of the first of the candidates that stands at the offset, or 0 if none does. */
    final int matchAny(byte[][] candidates, int offset) {
        for (byte[] candidate : candidates) {
            if (matchesAt(candidate, offset)) {
                return candidate.length;
            }
        }
        return 0;
    }

    final byte byteAt(int offset) {
        return buffer[recordStart + offset];
    }

    /** Returns the number of bytes that have been read since the start of the record. */
    final int available() {
        return limit - recordStart;
    }

    /** Returns the offset at which the data ends, before any Ctrl-Z. The file must have been read to its end. */
    final int endOfData(int field, int from) {
        byte[] mark = fields[field].encoding.encodeLeniently(String.valueOf(CTRL_Z));
        int end = available();
        if (end > from && (end - from) % mark.length == 1 && byteAt(end - 1) == CTRL_Z) {
            // The mark was appended to UTF-16 as a single byte.
            return end - 1;
        }
        return end - mark.length >= from && matchesAt(mark, end - mark.length) ? end - mark.length : end;
    }

    final void checkLength(int field, long length) {
        if (length < 0 || length > limits.maxValueLength()) {
            throw withPosition(
                    Limits.exceeded(describeTooLong(field, length), "maxValueLength", limits.maxValueLength()), field);
        }
    }

    /** Returns the words that stand before {@code maxValueLength} in the message about a field that exceeds it. */
    String describeTooLong(int field, long length) {
        return fields[field].isTerminated()
                ? "The terminator \"" + fields[field].escapedTerminator()
                        + "\", which the file may not use, does not come within the bytes that"
                : "The value claims " + Long.toUnsignedString(length)
                        + " bytes, perhaps because the format is not that of this file. That is more than";
    }

    /**
     * Reads until the buffer has that many bytes from the start of the record, and returns false if the file ends
     * first. The buffer grows only as bytes arrive, so a corrupt length does not allocate memory.
     */
    final boolean has(long count) {
        while (limit - recordStart < count) {
            if (!fill()) {
                return false;
            }
        }
        return true;
    }

    private boolean fill() {
        if (ended) {
            return false;
        }
        if (limit == buffer.length) {
            if (recordStart == 0 && limit == MAX_BUFFER_SIZE) {
                throw fatal(0, "The record is longer than 2 GB. Check that the format is that of this file.");
            }
            byte[] next = recordStart > 0 ? buffer : new byte[(int) Math.min(MAX_BUFFER_SIZE, limit * 3L / 2)];
            System.arraycopy(buffer, recordStart, next, 0, limit - recordStart);
            buffer = next;
            bufferOffset += recordStart;
            limit -= recordStart;
            recordStart = 0;
        }
        try {
            int count = in.read(buffer, limit, buffer.length - limit);
            ended = count < 0;
            limit += Math.max(0, count);
            return !ended;
        } catch (IOException e) {
            throw Failure.environment("The input could not be read to its end: " + e)
                    .causedBy(e);
        }
    }

    final Failure fatal(int field, String text) {
        return malformed(field, text).fatal();
    }

    /** The failure for bytes that do not have the format's layout. A wrong encoding may be the reason for any such. */
    final Failure malformed(int field, String text) {
        FormatField first = fields[0];
        String hint = isPlainText ? RecordInspector.otherEncoding(new String(head, first.encoding.charset), first) : "";
        return withPosition(Failure.data(text + hint), field);
    }

    final Failure withPosition(Failure failure, int field) {
        return failure.atPath(position(field));
    }

    final String position(int field) {
        return "record " + record + ", field " + fields[field].id + ", byte offset " + (bufferOffset + start(field));
    }

    /** Returns the beginning of the field's value for use in messages, decoded leniently. */
    final String sample(int field) {
        return sample(field, starts[field], starts[field] + Math.max(0, lengths[field]));
    }

    /** Returns the beginning of the bytes between two offsets, decoded leniently in the field's encoding. */
    final String sample(int field, int from, int to) {
        return lenientText(field, from, from + Math.min(to - from, MAX_SAMPLE_SIZE));
    }

    final String lenientText(int field, int from, int to) {
        return new String(buffer, recordStart + from, to - from, fields[field].encoding.charset);
    }
}
