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
import java.util.stream.IntStream;

/**
 * The contents of a bcp format file: the <em>fields</em> that make up each record of a data file, and the
 * <em>columns</em> that take their values from those fields. It is immutable.
 */
public final class BcpFormat {
    final List<FormatField> fields;
    final List<FormatColumn> columns;

    /** Whether the format was generated from the columns that it is used with, so that they match by position. */
    private final boolean generated;

    BcpFormat(List<FormatField> fields, List<FormatColumn> columns, boolean generated) {
        this.fields = List.copyOf(fields);
        this.columns = List.copyOf(columns);
        this.generated = generated;
        if (columns.isEmpty()) {
            throw Failure.definition("There is no COLUMN. Give at least one field a column.");
        }
        if (fields.stream().allMatch(field -> field.length == 0 && field.terminator.length == 0)) {
            throw Failure.definition("No field takes up any bytes. Give one a prefix, a length or a terminator.");
        }
    }

    /** Reads an XML or non-XML format file. {@code codePage} is the encoding of fields that have no collation. */
    public static BcpFormat read(String location, ResourceLoader resources, Charset codePage) {
        String text = resources.text(location);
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
        return columns.stream().mapToInt(FormatColumn::position).toArray();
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
