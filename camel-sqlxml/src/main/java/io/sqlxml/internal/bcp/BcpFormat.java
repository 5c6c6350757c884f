package io.sqlxml.internal.bcp;

import io.sqlxml.internal.db.Dialect;
import io.sqlxml.internal.db.Identifiers;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.error.SpellingSuggestions;
import io.sqlxml.internal.io.ResourceLoader;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The fields of a data file and the columns that are made of them. Immutable. */
public final class BcpFormat {
    final List<FormatField> fields;
    final List<FormatColumn> columns;

    /** Whether it was generated from the very columns that it is used with. */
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

    /** Reads either syntax. {@code codePage} is that of the fields without a collation. */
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
     * For each column its index among the names: by name if every one is there, else by position.
     *
     * @param owner reads like "table ship"
     */
    int[] match(List<String> names, Dialect dialect, String owner) {
        List<Integer> indexes = IntStream.range(0, names.size()).boxed().toList();
        int[] found = columns.stream()
                .mapToInt(column -> Identifiers.match(column.name(), indexes, names::get, dialect)
                        .orElse(-1))
                .toArray();
        Optional<String> stranger = IntStream.range(0, found.length)
                .filter(i -> found[i] < 0)
                .mapToObj(i -> columns.get(i).name())
                .findFirst();
        if (!generated && stranger.isEmpty()) {
            return found;
        }
        for (FormatColumn column : columns) {
            if (column.position() >= names.size()) {
                throw Failure.definition(
                        "The format's column " + column.name() + " has position " + (column.position() + 1)
                                + ", but " + owner + " has only " + names.size()
                                + " columns. They go by position because it has no column "
                                + stranger.orElse("") + "." + SpellingSuggestions.didYouMean(stranger.orElse(""), names)
                                + " Correct the names, or leave columns out.");
            }
        }
        return columns.stream().mapToInt(FormatColumn::position).toArray();
    }

    /** A whole number of a format file; {@code subject} names it in a failure. */
    static int number(String text, int least, int most, String subject) {
        long number = text.strip().matches("\\+?\\d{1,18}") ? Long.parseLong(text.strip()) : -1;
        if (number < least || number > most) {
            throw Failure.definition(
                    subject + " cannot be \"" + text + "\". Give a number from " + least + " to " + most + ".");
        }
        return (int) number;
    }

    static int prefixLength(String text, int least, String subject) {
        if (!text.strip().matches(least == 0 ? "[01248]" : "[1248]")) {
            throw Failure.definition(
                    subject + " cannot be \"" + text + "\". Give " + (least == 0 ? "0, " : "") + "1, 2, 4 or 8.");
        }
        return Integer.parseInt(text.strip());
    }
}
