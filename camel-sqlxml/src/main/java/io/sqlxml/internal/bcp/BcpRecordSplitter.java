package io.sqlxml.internal.bcp;

import io.sqlxml.internal.io.Input;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Splits a data file as bcp does: a field ends at its terminator or after its length, and a quote is nothing special. */
final class BcpRecordSplitter extends RecordSplitter {
    private static final Logger LOG = LoggerFactory.getLogger(BcpRecordSplitter.class);

    private final int last = fields.length - 1;
    private final boolean allTerminated;
    private final byte[] cr;
    private final byte[] lf;
    private final byte[] crLf;

    /** What stands before the line end in the row terminator, and the forms that the whole terminator may take. */
    private final byte[] stem;

    private final byte[][] rowTerminators;

    private final BcpFormat.LineEnds lineEnds;
    private boolean hasLfRows;
    private boolean hasCrLfRows;
    private boolean warnedOfLineEnds;
    private boolean lacksTerminator;

    BcpRecordSplitter(BcpFormat format, Input input) {
        super(format, input);
        allTerminated = format.fields.stream().allMatch(FormatField::isTerminated);
        FieldEncoding encoding = fields[last].encoding;
        cr = encoding.encodeLeniently("\r");
        lf = encoding.encodeLeniently("\n");
        crLf = encoding.encodeLeniently("\r\n");
        stem = encoding.encodeLeniently(format.rowTerminatorStem());
        rowTerminators =
                format.rowTerminators().stream().map(encoding::encodeLeniently).toArray(byte[][]::new);
        // A lone field has no terminator that would tell a new row from a second line of its value, so the file
        // decides.
        boolean onlyCrLf = format.lineEnds == BcpFormat.LineEnds.DEFAULT && last == 0 && beginsWithCrLfRows(input);
        lineEnds = onlyCrLf ? BcpFormat.LineEnds.EXACT : format.lineEnds;
    }

    private boolean beginsWithCrLfRows(Input input) {
        byte[] head = input.peek(Integer.MAX_VALUE);
        return fields[last].encoding.find(crLf, head, 0, head.length) >= 0;
    }

    @Override
    boolean readFields() {
        for (int i = 0; i <= last; i++) {
            starts[i] = size;
            boolean found;
            if (!fields[i].isTerminated()) {
                found = readPrefixedOrFixed(i);
            } else if (i < last || lineEnds == BcpFormat.LineEnds.EXACT) {
                found = endField(i, search(i, fields[i].terminator, size), fields[i].terminator.length);
            } else {
                found = stem.length == 0 ? readToLineEnd() : readToStemAndLineEnd();
            }
            if (!found) {
                return false;
            }
        }
        return true;
    }

    @Override
    boolean lacksTerminator() {
        return lacksTerminator;
    }

    /**
     * Ends a field at the terminator that stands at {@code end}, or at the end of the file if that is negative. Returns
     * false if the rest of the file makes no record.
     */
    private boolean endField(int index, int end, int terminatorLength) {
        if (end < 0) {
            return readToEndOfFile(index);
        }
        lengths[index] = end - size;
        checkLength(index, lengths[index]);
        size = end + terminatorLength;
        return true;
    }

    private boolean readToLineEnd() {
        int end = search(last, lf, size);
        if (end < 0) {
            return readToEndOfFile(last);
        }
        if (end - cr.length >= size && matchesAt(cr, end - cr.length)) {
            hasCrLfRows = true;
            return endRow(end - cr.length, crLf.length);
        }
        if (lineEnds == BcpFormat.LineEnds.DEFAULT && !hasLfRows && !beginsRecord(end + lf.length)) {
            return endField(last, search(last, crLf, end), crLf.length);
        }
        hasLfRows = true;
        return endRow(end, lf.length);
    }

    private boolean endRow(int end, int terminatorLength) {
        if (hasLfRows && hasCrLfRows && !warnedOfLineEnds && lineEnds == BcpFormat.LineEnds.DEFAULT) {
            warnedOfLineEnds = true;
            LOG.warn(
                    "At {}: The file has two kinds of line end, LF and CR LF, and both were taken to end a row. If the"
                            + " line feeds are part of values, set rowTerminator=\\r\\n.",
                    position(last));
        }
        return endField(last, end, terminatorLength);
    }

    /**
     * Whether what follows a lone line feed may be a record. The default terminator is written as CR LF, so in such a
     * file a value may hold a line feed. That is the case if a CR LF comes before the fields of a record have.
     */
    private boolean beginsRecord(int offset) {
        int from = offset;
        for (int i = 0; i < last; i++) {
            int end = search(i, fields[i].terminator, from);
            if (contains(last, crLf, from, end < 0 ? available() : end)) {
                return false;
            }
            if (end < 0) {
                return true;
            }
            from = end + fields[i].terminator.length;
        }
        return true;
    }

    private boolean readToStemAndLineEnd() {
        for (int from = size, end; (end = search(last, stem, from)) >= 0; ) {
            int terminatorLength = matchAny(rowTerminators, end);
            if (terminatorLength > 0) {
                return endField(last, end, terminatorLength);
            }
            checkLength(last, end - size);
            from = end + fields[last].encoding.sizeOfCharacter(stem[0]);
        }
        return readToEndOfFile(last);
    }

    private boolean readToEndOfFile(int index) {
        if (skipsLeftover(index)) {
            return false;
        }
        lengths[index] = (isPlainText ? endOfData(index, size) : available()) - size;
        checkLength(index, lengths[index]);
        if (index < last) {
            throw fatal(
                    index,
                    "The file ends inside the record, before the terminator \"" + fields[index].escapedTerminator()
                            + "\". It may be cut short, or have other terminators or line ends than the format."
                            + RecordInspector.otherLayout(sample(index), fields[index]));
        }
        size = available();
        lacksTerminator = true;
        return true;
    }

    /** At the end of a text file, passes over line ends and a Ctrl-Z that are too few to make a record. */
    private boolean skipsLeftover(int index) {
        boolean leftover = (allTerminated || isPlainText)
                && lenientText(index, 0, endOfData(index, 0))
                        .chars()
                        .allMatch(c -> c == '\r' || c == '\n' || c == CTRL_Z);
        if (leftover) {
            size = available();
        }
        return leftover;
    }

    private boolean readPrefixedOrFixed(int index) {
        FormatField field = fields[index];
        long length = field.length;
        boolean isNull = false;
        if (field.prefix > 0) {
            need(index, field.prefix);
            length = NativeValues.unsigned(bytes(), start(index), field.prefix);
            isNull = length == field.nullCount();
            length = isNull ? 0 : length;
            size += field.prefix;
        }
        checkLength(index, length);
        if (!has(size + length) && skipsLeftover(index)) {
            return false;
        }
        need(index, length);
        starts[index] = size;
        lengths[index] = isNull ? -1 : (int) length;
        size += (int) length;
        if (field.terminator.length > 0 && (index < last || has(size + 1L))) {
            need(index, field.terminator.length);
            if (!matchesAt(field.terminator, size)) {
                throw fatal(
                        index,
                        "The terminator \"" + field.escapedTerminator()
                                + "\" does not follow the value. Check that the format is that of this file.");
            }
            size += field.terminator.length;
        }
        return true;
    }

    private void need(int index, long more) {
        if (!has(size + more)) {
            throw fatal(
                    index,
                    "The file ends inside the record. It may be cut short, or the format may not be that of this file."
                            + (isPlainText ? " Check its line ends, and that no line is blank or short." : ""));
        }
    }
}
