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
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Splits a bcp data file into records and fields as it streams in. It holds the current record in a buffer, and exposes
 * each field as an offset and a length in that buffer, so that nothing is copied.
 */
final class RecordSplitter {
    private static final Logger LOG = LoggerFactory.getLogger(RecordSplitter.class);
    private static final int MAX_BUFFER_SIZE = Integer.MAX_VALUE - 16;

    /**
     * The fields as they are encoded in the stream. They can differ from the format's if the message body was a string.
     */
    final FormatField[] fields;

    private final InputStream in;
    private final Limits limits;
    private final boolean allTerminated;

    /** The offset of each field from the start of the record, since the record moves when the buffer is refilled. */
    private final int[] starts;

    private final int[] lengths;
    private byte[] buffer;
    private int recordStart;
    private int size;
    private int limit;
    private long bufferOffset;
    private boolean ended;
    private long record;

    RecordSplitter(BcpFormat format, Input input) {
        limits = input.limits();
        allTerminated = format.fields.stream().allMatch(FormatField::isTerminated);
        boolean asText =
                input.isDecoded() && allTerminated && format.fields.stream().allMatch(FormatField::isText);
        fields = format.fields.stream()
                .map(field -> asText ? field.inUtf8() : field)
                .toArray(FormatField[]::new);
        in = input.isDecoded() && !asText ? reencoded(format, input) : input;
        starts = new int[fields.length];
        lengths = new int[fields.length];
        buffer = new byte[input.isSmall() ? 2048 : 1 << 16];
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

    /** Returns the number of the current record, counted from 1. */
    long record() {
        return record;
    }

    byte[] bytes() {
        return buffer;
    }

    int start(int field) {
        return recordStart + starts[field];
    }

    /** Returns the length of the field's value in bytes, or -1 if its prefix marks it as NULL. */
    int length(int field) {
        return lengths[field];
    }

    byte[] copyOfRecord() {
        return Arrays.copyOfRange(buffer, recordStart, recordStart + size);
    }

    /** Moves to the next record, and returns false at the end of the file. */
    boolean next() {
        if (record == 0) {
            skipByteOrderMark();
        }
        recordStart += size;
        size = 0;
        if (!has(1)) {
            return false;
        }
        record++;
        for (int i = 0; i < fields.length; i++) {
            starts[i] = size;
            if (!fields[i].isTerminated()) {
                readPrefixedOrFixed(i);
            } else if (!readTerminated(i)) {
                return false;
            }
        }
        return true;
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
            if (counts && has(mark.length) && matchesAt(mark, 0)) {
                if (!marked.equals(first.encoding.charset)) {
                    record = 1;
                    throw fatal(
                            0,
                            "The file begins with the byte order mark of " + marked + ", but the field is in "
                                    + first.encoding.charset
                                    + ". Use NChar fields for UTF-16LE, and Char fields with codePage=65001 for UTF-8.");
                }
                size = mark.length;
                return;
            }
        }
    }

    /** Reads a field up to its terminator. Returns false if the rest of the file consists only of line ends. */
    private boolean readTerminated(int index) {
        FormatField field = fields[index];
        int from = size;
        int found;
        while ((found = field.encoding.find(field.terminator, buffer, recordStart + from, limit)) < 0) {
            from = ~found - recordStart;
            checkLength(index, from - size);
            if (!fill()) {
                return readToEndOfFile(index);
            }
        }
        lengths[index] = found - recordStart - size;
        checkLength(index, lengths[index]);
        size += lengths[index] + field.terminator.length;
        return true;
    }

    private boolean readToEndOfFile(int index) {
        FormatField field = fields[index];
        String rest = new String(buffer, recordStart, limit - recordStart, field.encoding.charset);
        if (allTerminated && rest.chars().allMatch(c -> c == '\r' || c == '\n')) {
            size = limit - recordStart;
            return false;
        }
        lengths[index] = limit - recordStart - size;
        checkLength(index, lengths[index]);
        if (index < fields.length - 1) {
            throw fatal(
                    index,
                    "The file ends inside the record, before the terminator \"" + field.escapedTerminator()
                            + "\". It may be cut short, or have other terminators or line ends than the format.");
        }
        size += lengths[index];
        if (record == 1 && !lineEndHint(index).isEmpty()) {
            LOG.warn("The file has only one record, whose last field runs to its end.{}", lineEndHint(index));
        }
        return true;
    }

    private void readPrefixedOrFixed(int index) {
        FormatField field = fields[index];
        long length = field.length;
        boolean isNull = false;
        if (field.prefix > 0) {
            need(index, field.prefix);
            length = NativeValues.unsigned(buffer, recordStart + size, field.prefix);
            isNull = length == field.nullCount();
            length = isNull ? 0 : length;
            size += field.prefix;
        }
        checkLength(index, length);
        need(index, length);
        starts[index] = size;
        lengths[index] = isNull ? -1 : (int) length;
        size += (int) length;
        if (field.terminator.length > 0 && (index < fields.length - 1 || has(size + 1L))) {
            need(index, field.terminator.length);
            if (!matchesAt(field.terminator, size)) {
                throw fatal(
                        index,
                        "The terminator \"" + field.escapedTerminator()
                                + "\" does not follow the value. Check that the format is that of this file.");
            }
            size += field.terminator.length;
        }
    }

    private boolean matchesAt(byte[] bytes, int offset) {
        return Arrays.equals(bytes, 0, bytes.length, buffer, recordStart + offset, recordStart + offset + bytes.length);
    }

    private void checkLength(int index, long length) {
        if (length < 0 || length > limits.maxValueLength()) {
            String what = fields[index].isTerminated()
                    ? "The terminator \"" + fields[index].escapedTerminator()
                            + "\", which the file may not use, does not come within the bytes that"
                    : "The value claims " + Long.toUnsignedString(length)
                            + " bytes, perhaps because the format is not that of this file. That is more than";
            throw withPosition(Limits.exceeded(what, "maxValueLength", limits.maxValueLength()), index);
        }
    }

    private void need(int index, long more) {
        if (!has(size + more)) {
            throw fatal(
                    index,
                    "The file ends inside the record. It may be cut short, or the format may not be that of this file.");
        }
    }

    /**
     * Reads until the buffer has that many bytes from the start of the record, and returns false if the file ends
     * first. The buffer grows only as bytes arrive, so a corrupt length does not allocate memory.
     */
    private boolean has(long count) {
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

    private Failure fatal(int field, String text) {
        return withPosition(Failure.data(text).fatal(), field);
    }

    Failure withPosition(Failure failure, int field) {
        return failure.atPath(
                "record " + record + ", field " + fields[field].id + ", byte offset " + (bufferOffset + start(field)));
    }

    /**
     * Returns a sentence, with a leading space, that suggests why the field's value is invalid. It is empty if there is
     * no hint.
     */
    String likelyCause(int index) {
        FormatField field = fields[index];
        if (!field.isText()) {
            return "";
        }
        if (field.encoding.codeUnitSize == 1
                && lengths[index] > 1
                && sample(index).indexOf(0) >= 0) {
            return " It has zero bytes, so the file may be UTF-16, which needs NChar fields.";
        }
        String lineEnds = lineEndHint(index);
        return lineEnds.isEmpty() && record == 1 ? " If the file begins with a header line, set firstRow=2." : lineEnds;
    }

    private String lineEndHint(int index) {
        String value = sample(index);
        if (!fields[index].isText() || (value.indexOf('\n') < 0 && value.indexOf('\r') < 0)) {
            return "";
        }
        return " The value holds a line end: the file's line ends may differ from the terminator \""
                + fields[fields.length - 1].escapedTerminator() + "\", or a line may lack a field.";
    }

    /** Returns the beginning of the field's value for use in messages, decoded leniently. */
    String sample(int index) {
        return new String(
                buffer, start(index), Math.max(0, Math.min(lengths[index], 4096)), fields[index].encoding.charset);
    }
}
