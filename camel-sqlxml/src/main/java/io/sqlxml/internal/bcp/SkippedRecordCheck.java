package io.sqlxml.internal.bcp;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Refuses a record before {@code firstRow} that has swallowed rows. To bcp a line end is nothing special, so a header
 * with other line ends or fewer fields than the format runs on into the rows, which would be skipped with it.
 */
final class SkippedRecordCheck {
    /** The number of lines of a record that are looked at. A header that runs on does so in its first few. */
    private static final int MAX_LINES = 100;

    private static final Pattern LINE_END = Pattern.compile("\\r\\n|[\\r\\n]");

    private final RecordSplitter splitter;
    private final @Nullable ColumnReader[] readers;
    private final int last;
    private final boolean enabled;
    private final byte[] cr;
    private final byte[] lf;

    SkippedRecordCheck(BcpFormat format, RecordSplitter splitter, @Nullable ColumnReader[] readers) {
        this.splitter = splitter;
        this.readers = readers;
        last = readers.length - 1;
        // A CSV record ends with its line, unless it has another row terminator.
        enabled = format.isPlainText()
                && (format.quote == null || !format.rowTerminatorStem().isEmpty());
        cr = splitter.fields[last].encoding.encodeLeniently("\r");
        lf = splitter.fields[last].encoding.encodeLeniently("\n");
    }

    void check() {
        int end = splitter.starts[last] + splitter.length(last);
        if (!enabled || !(splitter.contains(last, lf, 0, end) || splitter.contains(last, cr, 0, end))) {
            return;
        }
        if (runsPastItsLine(end)) {
            throw splitter.fatal(
                    last,
                    "The record is skipped by firstRow, but it runs on over the following lines, whose rows would be"
                            + " lost. The file's line ends differ from the terminator \""
                            + splitter.fields[last].escapedTerminator()
                            + "\": this line ends with \"" + FormatField.escape(firstLineEnd(end))
                            + "\". Give that as the row terminator.");
        }
        if (last > 0 && !hasQuotedField() && furtherLines(0, end).anyMatch(this::isData)) {
            throw splitter.fatal(
                    0,
                    "The record is skipped by firstRow, but its first line has fewer fields than the format, so it takes"
                            + " in a row that would be lost. Remove that line, or give it the format's terminators."
                            + " With format=CSV, every line is a record.");
        }
    }

    /** Whether the last field goes on after a line end: to the end of the file, or through the fields of a record. */
    private boolean runsPastItsLine(int end) {
        return !splitter.isQuoted(last)
                && furtherLines(splitter.starts[last], end)
                        .anyMatch(line -> splitter.lacksTerminator() || (last > 0 && split(line) != null));
    }

    /** Returns the lines between two offsets, without the first and the blank ones. */
    private Stream<String> furtherLines(int from, int to) {
        return splitter.lenientText(last, from, to)
                .lines()
                .skip(1)
                .filter(line -> !line.isBlank())
                .limit(MAX_LINES);
    }

    private String firstLineEnd(int end) {
        Matcher lineEnd = LINE_END.matcher(splitter.lenientText(last, splitter.starts[last], end));
        return lineEnd.find() ? lineEnd.group() : "";
    }

    private boolean hasQuotedField() {
        return IntStream.rangeClosed(0, last).anyMatch(splitter::isQuoted);
    }

    /** Whether the line would load as a row. A header under a title would not: it has names, and not values. */
    private boolean isData(String line) {
        List<String> values = split(line);
        if (values == null) {
            return false;
        }
        for (int i = 0; i <= last; i++) {
            ColumnReader reader = readers[i];
            if (reader != null && (reader.isItsName(values.get(i)) || !reader.accepts(values.get(i)))) {
                return false;
            }
        }
        return true;
    }

    /** Cuts a line into the format's fields, or returns null if it has too few. */
    private @Nullable List<String> split(String line) {
        List<String> values = new ArrayList<>();
        int at = 0;
        for (int i = 0; i < last; i++) {
            FormatField field = splitter.fields[i];
            String terminator = field.terminatorChars();
            int end = field.isTerminated()
                    ? line.indexOf(terminator, at)
                    : at + field.length / field.encoding.codeUnitSize;
            if (end < at || end + terminator.length() > line.length()) {
                return null;
            }
            values.add(line.substring(at, end));
            at = end + terminator.length();
        }
        values.add(line.substring(at));
        return values;
    }
}
