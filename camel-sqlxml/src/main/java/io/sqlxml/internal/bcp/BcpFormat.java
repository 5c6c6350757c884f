package io.sqlxml.internal.bcp;

import io.sqlxml.internal.db.Dialect;
import io.sqlxml.internal.db.Identifiers;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.error.SpellingSuggestions;
import io.sqlxml.internal.io.ResourceLoader;
import java.nio.charset.Charset;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The contents of a bcp format file: the <em>fields</em> that make up each record of a data file, and the
 * <em>columns</em> that take their values from those fields. It is thread-safe.
 */
public final class BcpFormat {
    private static final Logger LOG = LoggerFactory.getLogger(BcpFormat.class);

    /** The line ends that an import takes for the one with which the row terminator ends. */
    enum LineEnds {
        /** Only that one. So it is in a format file, and if the terminator is given in hex or ends with CR LF. */
        EXACT,
        /** LF and CR LF, as BULK INSERT takes {@code \n} on Linux and on Windows. */
        LF_OR_CRLF,
        /** CR LF, and LF unless it is part of a value. No row terminator was given. */
        DEFAULT
    }

    final List<FormatField> fields;
    final List<FormatColumn> columns;
    final LineEnds lineEnds;

    /** What separates the last field from the one before, or would if there were one. It is empty if nothing does. */
    final String separator;

    /** Null unless the file is CSV. */
    final @Nullable CsvQuote quote;

    /** Whether the format was generated from the columns that it is used with, so that they match by position. */
    final boolean generated;

    private final AtomicBoolean warnedOfOrder = new AtomicBoolean();

    /** Creates the format of a format file. */
    BcpFormat(List<FormatField> fields, List<FormatColumn> columns) {
        this(fields, columns, false, LineEnds.EXACT, separatorOf(fields), null);
    }

    BcpFormat(
            List<FormatField> fields,
            List<FormatColumn> columns,
            boolean generated,
            LineEnds lineEnds,
            String separator,
            @Nullable CsvQuote quote) {
        this.fields = List.copyOf(fields);
        this.columns = List.copyOf(columns);
        this.generated = generated;
        this.lineEnds = lineEnds;
        this.separator = separator;
        this.quote = quote;
        if (columns.isEmpty()) {
            throw Failure.definition("There is no COLUMN. Give at least one field a column.");
        }
        if (fields.stream().allMatch(field -> field.length == 0 && field.terminator.length == 0)) {
            throw Failure.definition("No field takes up any bytes. Give one a prefix, a length or a terminator.");
        }
        if (quote != null) {
            fields.forEach(field -> quote.check(field, fields.get(0)));
        }
    }

    private static String separatorOf(List<FormatField> fields) {
        return fields.size() < 2 ? "" : fields.get(fields.size() - 2).terminatorChars();
    }

    /** Returns this format for a CSV file with that quote, or as it is for null. */
    public BcpFormat withQuote(@Nullable CsvQuote csvQuote) {
        return new BcpFormat(fields, columns, generated, lineEnds, separator, csvQuote);
    }

    /** Whether all fields are text without a prefix, so that the file can be seen as lines. */
    boolean isPlainText() {
        return fields.stream().allMatch(field -> field.isText() && field.prefix == 0);
    }

    /** Returns the row terminator without the line end that it may end with. */
    String rowTerminatorStem() {
        String terminator = fields.get(fields.size() - 1).terminatorChars();
        int lineEnd = terminator.endsWith("\r\n") ? 2 : terminator.endsWith("\n") || terminator.equals("\r") ? 1 : 0;
        return terminator.substring(0, terminator.length() - lineEnd);
    }

    /**
     * Returns all that ends a row on import, the longest first. In CSV any line end stands for any other, since one
     * that is data has to be in quotes.
     */
    List<String> rowTerminators() {
        String stem = rowTerminatorStem();
        if (quote != null && stem.isEmpty()) {
            return List.of("\r\n", "\n", "\r");
        }
        return lineEnds == LineEnds.EXACT
                ? List.of(fields.get(fields.size() - 1).terminatorChars())
                : List.of(stem + "\r\n", stem + "\n");
    }

    /** Reads an XML or non-XML format file. {@code codePage} is the encoding of fields that have no collation. */
    public static BcpFormat read(String location, ResourceLoader resources, Charset codePage) {
        String text = resources.text(location).replaceFirst(RecordSplitter.CTRL_Z + "\\z", "");
        try {
            return text.stripLeading().startsWith("<")
                    ? XmlFormatReader.read(text, codePage)
                    : NonXmlFormatReader.read(text, codePage);
        } catch (Failure failure) {
            throw Failure.definition("The format file " + location + " is invalid. " + failure.getMessage())
                    .causedBy(failure.getCause());
        }
    }

    /**
     * Matches the format's columns to those of a table or result, and returns the index in {@code names} for each. They
     * are matched by name if all of them are found, and otherwise by position.
     *
     * @param owner what has those names, for error messages, such as "table ship"
     */
    int[] match(List<String> names, Dialect dialect, String owner) {
        List<Integer> indexes = IntStream.range(0, names.size()).boxed().toList();
        int[] found = columns.stream()
                .mapToInt(column -> Identifiers.match(column.name(), indexes, names::get, dialect)
                        .orElse(-1))
                .toArray();
        Optional<String> unmatched = IntStream.range(0, found.length)
                .filter(i -> found[i] < 0)
                .mapToObj(i -> columns.get(i).name())
                .findFirst();
        if (!generated && unmatched.isEmpty()) {
            warnIfOrderDiffers(found, owner, "Names decide here, but SQL Server goes by position.");
            return found;
        }
        for (FormatColumn column : columns) {
            if (column.position() >= names.size()) {
                throw Failure.definition("The format's column " + column.name() + " has position "
                        + (column.position() + 1)
                        + ", but " + owner + " has only " + names.size()
                        + " columns. They go by position because it has no column "
                        + unmatched.orElse("") + "." + SpellingSuggestions.didYouMean(unmatched.orElse(""), names)
                        + " Correct the names, or leave columns out.");
            }
        }
        if (!generated) {
            warnIfOrderDiffers(
                    found, owner, "Positions decide, because it has no column " + unmatched.orElse("") + ".");
        }
        return columns.stream().mapToInt(FormatColumn::position).toArray();
    }

    /** Warns once if a column's name and its position point to different columns. {@code found} is by name. */
    private void warnIfOrderDiffers(int[] found, String owner, String decision) {
        List<String> differences = IntStream.range(0, found.length)
                .filter(i -> found[i] >= 0 && found[i] != columns.get(i).position())
                .mapToObj(i -> columns.get(i).name() + " has position "
                        + (columns.get(i).position() + 1) + " but is column " + (found[i] + 1))
                .toList();
        if (!differences.isEmpty() && !warnedOfOrder.getAndSet(true)) {
            LOG.warn(
                    "The names and the positions of the format file's columns disagree for {}: {}. {} Make them agree.",
                    owner,
                    String.join(", ", differences),
                    decision);
        }
    }

    /** Returns the columns in the order of their fields, so that a record's first bad field is the one reported. */
    List<FormatColumn> columnsInFieldOrder() {
        return columns.stream()
                .sorted(Comparator.comparingInt(FormatColumn::field))
                .toList();
    }

    static Failure duplicateName(FormatColumn column) {
        return Failure.definition("Two columns of the format file have the NAME " + column.name() + ". Change one.");
    }

    /** Parses an integer in a format file and checks its range. {@code subject} names it in the error message. */
    static int number(String text, int min, int max, String subject) {
        long number = text.strip().matches("\\+?\\d{1,18}") ? Long.parseLong(text.strip()) : -1;
        if (number < min || number > max) {
            throw Failure.definition(
                    subject + " cannot be \"" + text + "\". Give a number from " + min + " to " + max + ".");
        }
        return (int) number;
    }

    static int prefixLength(String text, int min, String subject) {
        if (!text.strip().matches(min == 0 ? "[01248]" : "[1248]")) {
            throw Failure.definition(
                    subject + " cannot be \"" + text + "\". Give " + (min == 0 ? "0, " : "") + "1, 2, 4 or 8.");
        }
        return Integer.parseInt(text.strip());
    }
}
