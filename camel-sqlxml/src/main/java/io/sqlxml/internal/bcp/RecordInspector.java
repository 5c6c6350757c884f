package io.sqlxml.internal.bcp;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HashSet;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Looks for signs that a text file is not what its format says, such as quotes without {@code format=CSV}. Any bytes
 * are a valid value to bcp, so these are not errors. Each is logged once for a file, or given as the likely cause of a
 * bad value. No message holds data.
 */
final class RecordInspector {
    private static final Logger LOG = LoggerFactory.getLogger(RecordInspector.class);
    private static final Pattern SEPARATOR_LINE = Pattern.compile("(?i)sep=([^\r\n])(?:[\r\n]|$)");
    private static final Pattern WIDE_TEXT = Pattern.compile("\0[^\0]\0|^[^\0]\0$");
    private static final Pattern LINE_END = Pattern.compile("[\r\n]");

    /** The number of records that are inspected from the start. Inspecting all would slow a load down. */
    private static final int FIRST_RECORDS = 100;

    /** The number of later records that may be inspected because a glance at them has found something. */
    private static final int LATER_RECORDS = 1000;

    private final BcpFormat format;
    private final RecordSplitter splitter;
    private final @Nullable ColumnReader[] readers;
    private final int last;
    private final boolean enabled;
    private final Set<String> logged = new HashSet<>();
    private int inspected;

    /** The size of the first record that was inspected, in bytes and in characters. */
    private int firstBytes;

    private int firstCharacters;
    private boolean firstHasWideCharacter;

    RecordInspector(BcpFormat format, RecordSplitter splitter, @Nullable ColumnReader[] readers) {
        this.format = format;
        this.splitter = splitter;
        this.readers = readers;
        last = readers.length - 1;
        enabled = format.isPlainText();
    }

    /** Warns if the current record, whose values have been accepted, was probably misread. */
    void inspect() {
        if (!enabled || (inspected >= FIRST_RECORDS && (inspected >= FIRST_RECORDS + LATER_RECORDS || !looksOdd()))) {
            return;
        }
        if (inspected++ == 0) {
            firstBytes = splitter.size;
            firstCharacters = characters();
            firstHasWideCharacter = hasWideCharacter();
        }
        warn(0, recordCause());
        for (int i = 0; i <= last; i++) {
            ColumnReader reader = readers[i];
            // A value of another type would have been refused if it had been misread.
            if (reader == null ? i == last : reader.keepsText()) {
                warn(i, fieldCause(i));
            }
        }
    }

    /** The glance that every record gets: whether a value begins with a quote, or the record with a line end. */
    private boolean looksOdd() {
        if (format.quote != null) {
            return false;
        }
        byte[] bytes = splitter.bytes();
        for (int i = 0; i <= last; i++) {
            if (splitter.length(i) > 0) {
                byte first = bytes[splitter.start(i)];
                if (first == '"' || first == '\r' || first == '\n') {
                    return true;
                }
            }
        }
        return false;
    }

    /** Warns if a skipped header has the names of the columns in other places than the format. */
    void inspectSkipped() {
        if (!enabled || splitter.record() > FIRST_RECORDS || beginsWithSeparatorLine()) {
            return;
        }
        for (int i = 0; i <= last; i++) {
            ColumnReader reader = readers[i];
            if (reader != null && !reader.isItsName(splitter.sample(i))) {
                for (int other = 0; other <= last; other++) {
                    if (reader.isItsName(splitter.sample(other))) {
                        warn(
                                other,
                                "The header has the name of column " + reader.column.name() + " here, but that column"
                                        + " takes field " + splitter.fields[i].id + ", since a header is not read."
                                        + " Reorder the fields with a format file.");
                        return;
                    }
                }
            }
        }
    }

    private void warn(int field, @Nullable String cause) {
        if (cause != null && logged.add(cause)) {
            LOG.warn("At {}: {}", splitter.position(field), cause);
        }
    }

    /**
     * Returns a sentence, with a leading space, that suggests why the field's value is invalid. It is empty if there is
     * no hint.
     */
    String likelyCause(int index) {
        if (!splitter.fields[index].isText()) {
            return "";
        }
        String cause = fieldCause(index);
        for (int i = 0; enabled && cause == null && i < index; i++) {
            cause = fieldCause(i);
        }
        if (enabled && (cause == null || isHeader())) {
            cause = recordCause();
        }
        if (cause == null && splitter.record() == 1) {
            cause = "If the file begins with a header line, set firstRow=2.";
        }
        return cause == null ? "" : " " + cause;
    }

    private @Nullable String recordCause() {
        if (beginsWithSeparatorLine()) {
            return "The file begins with Excel's sep= line. Set format=CSV, which passes over it.";
        }
        if (isHeader()) {
            return "The record holds the names of the columns. If it is a header line, set firstRow="
                    + (splitter.record() + 1) + ".";
        }
        if (!splitter.fields[0].isTerminated()) {
            return inspected > 0
                            && splitter.size != firstBytes
                            && characters() == firstCharacters
                            && (firstHasWideCharacter || hasWideCharacter())
                    ? "The record has as many characters as the first, but not as many bytes. Lengths count bytes, so its"
                            + " fields may be shifted. Convert the file to a code page with one byte for each character,"
                            + " or to UTF-16."
                    : null;
        }
        if (last > 0
                && IntStream.rangeClosed(0, last).allMatch(i -> splitter.length(i) == 0 && !splitter.isQuoted(i))) {
            return "The record has only empty fields, and makes a row of NULLs. If a spreadsheet has left it, remove it.";
        }
        if (last > 1 && IntStream.rangeClosed(1, last).allMatch(this::beginsWithOneBlank)) {
            return "A blank follows every field terminator, and is kept in text. If it is not data, add it to the"
                    + " terminator.";
        }
        return null;
    }

    private boolean beginsWithSeparatorLine() {
        return splitter.record() == 1 && separatorNamedBy(splitter.sample(0, 0, splitter.size)) != null;
    }

    private int characters() {
        return splitter.fields[0].isTerminated()
                ? 0
                : splitter.lenientText(0, 0, splitter.size).length();
    }

    /** Whether a field of fixed length has a character of several code units. */
    private boolean hasWideCharacter() {
        return IntStream.rangeClosed(0, last)
                .anyMatch(i -> !splitter.fields[i].isTerminated()
                        && splitter.sample(i).length() * splitter.fields[i].encoding.codeUnitSize < splitter.length(i));
    }

    private boolean beginsWithOneBlank(int index) {
        String value = splitter.sample(index);
        return !splitter.isQuoted(index) && value.startsWith(" ") && !value.startsWith("  ");
    }

    /** Whether more than half of the values are the names of their columns. */
    private boolean isHeader() {
        int balance = 0;
        for (int i = 0; i <= last; i++) {
            ColumnReader reader = readers[i];
            if (reader != null) {
                balance += reader.isItsName(splitter.sample(i)) ? 1 : -1;
            }
        }
        return balance > 0;
    }

    private @Nullable String fieldCause(int index) {
        FormatField field = splitter.fields[index];
        String value = splitter.sample(index);
        if (field.encoding.codeUnitSize == 1 && WIDE_TEXT.matcher(value).find()) {
            return "The value has zero bytes, so the file may be UTF-16, which needs kind=unicode or NChar fields.";
        }
        if (looksLikeUtf8(index)) {
            return "The value is read as " + field.encoding.charset
                    + ", but its bytes look like UTF-8. If the file is, set codePage=65001, and remove any COLLATION.";
        }
        if (field.prefix > 0 || splitter.isQuoted(index)) {
            return null;
        }
        if (index == 0 && value.startsWith("\uFEFF")) {
            return "The value begins with a byte order mark, as it does where files were joined. Load them one by one.";
        }
        if (format.quote == null && field.isTerminated() && looksQuoted(value)) {
            return "The value begins with a quote, which is kept as data and protects no terminator. If the file is CSV,"
                    + " set format=CSV.";
        }
        String lineEnds = lineEndCause(index, value);
        if (lineEnds == null && index == last && holdsSeparator(value)) {
            return "The last value holds the field terminator, so the record may have more fields than the format. Drop"
                    + " them with a format file, or set format=CSV if values are quoted.";
        }
        return lineEnds;
    }

    /** Text in a code page is hardly ever valid UTF-8 too, unless it is ASCII. */
    private boolean looksLikeUtf8(int index) {
        FieldEncoding encoding = splitter.fields[index].encoding;
        int length = Math.max(0, splitter.length(index));
        if (!encoding.isSingleByte || length > splitter.sample(index).length()) {
            return false;
        }
        String text = new String(splitter.bytes(), splitter.start(index), length, UTF_8);
        return text.length() < length && text.indexOf('\uFFFD') < 0;
    }

    /** Whether the value is in quotes, or is the first part of a quoted value that a terminator has cut. */
    private static boolean looksQuoted(String value) {
        String bare = value.strip();
        return bare.startsWith("\"")
                && (bare.endsWith("\"") || bare.chars().filter(c -> c == '"').count() % 2 == 1);
    }

    private boolean holdsSeparator(String value) {
        return last > 0 && !format.separator.isEmpty() && value.contains(format.separator);
    }

    private @Nullable String lineEndCause(int index, String value) {
        Matcher lineEnd = LINE_END.matcher(value);
        if (!lineEnd.find()) {
            return null;
        }
        FormatField field = splitter.fields[index];
        String terminator = splitter.fields[last].escapedTerminator();
        if (index == last && lineEnd.start() == value.length() - 1 && value.endsWith("\r") && field.isTerminated()) {
            return "The value ends with a carriage return: the file's line ends may be CR LF, while the terminator is"
                    + " exactly \"" + terminator + "\". Give \\r\\n in its place.";
        }
        boolean suspect;
        if (!field.isTerminated()) {
            // A last field of fixed length may be meant to take the line end.
            suspect = index < last || !value.substring(lineEnd.start()).isBlank();
        } else if (index < last) {
            suspect = lineEnd.start() == 0 || value.contains(rowTerminatorInFile());
        } else {
            suspect = splitter.lacksTerminator()
                    || ((last == 0 || format.separator.isEmpty())
                            && format.rowTerminatorStem().isEmpty())
                    || holdsSeparator(value.substring(lineEnd.start()));
        }
        return suspect
                ? "The value holds a line end: the file's line ends may differ from the terminator \"" + terminator
                        + "\", or a line may be blank or lack a field."
                : null;
    }

    /** Returns the terminator that has ended the current record. It is empty at the end of the file. */
    private String rowTerminatorInFile() {
        return splitter.sample(last, splitter.starts[last] + Math.max(0, splitter.length(last)), splitter.size);
    }

    /** Returns the separator that the text names if it begins with Excel's {@code sep=} line, and otherwise null. */
    static @Nullable String separatorNamedBy(String text) {
        Matcher line = SEPARATOR_LINE.matcher(text);
        return line.lookingAt() ? line.group(1) : null;
    }

    /**
     * Returns a sentence, with a leading space, about the layout that this text seems to have, given that the field's
     * terminator does not divide it as it should. It is empty if there is no hint.
     */
    static String otherLayout(String text, FormatField field) {
        int own = occurrences(field.terminatorChars(), text);
        return Stream.of("\t", ";", "|", ",")
                .filter(other -> occurrences(other, text) > own)
                .findFirst()
                .map(other -> " The text has more \"" + FormatField.escape(other) + "\" than \""
                        + FormatField.escape(field.terminatorChars())
                        + "\": if that separates the fields, give it as the field terminator.")
                .orElse("");
    }

    /** The same, about the encoding that a file seems to have, given its beginning. */
    static String otherEncoding(String text, FormatField field) {
        if (field.encoding.codeUnitSize == 1
                && WIDE_TEXT.matcher(text).results().count() > text.length() / 8) {
            return " The file has zero bytes, so it may be UTF-16, which needs kind=unicode or NChar fields.";
        }
        if (field.encoding.codeUnitSize == 2
                && text.length() > 1
                && text.chars().allMatch(c -> c > 0xFF)) {
            return " The file may not be UTF-16LE. If it is in a code page or UTF-8, use kind=char or Char fields.";
        }
        return "";
    }

    private static int occurrences(String part, String text) {
        return (text.length() - text.replace(part, "").length()) / Math.max(1, part.length());
    }
}
