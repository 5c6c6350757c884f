package io.sqlxml.internal.bcp;

import io.sqlxml.internal.error.Failure;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Parses a non-XML bcp format file, which consists of a version, the number of fields, and one line for each field. */
final class NonXmlFormatReader {
    private static final Pattern ITEM = Pattern.compile("\"((?:[^\"\\\\]++|\\\\.)*+)\"|\\S++");

    private final List<FormatField> fields = new ArrayList<>();
    private final Set<String> ids = new HashSet<>();
    private final Map<Integer, FormatColumn> columns = new TreeMap<>();
    private final Charset codePage;

    private NonXmlFormatReader(Charset codePage) {
        this.codePage = codePage;
    }

    static BcpFormat read(String text, Charset codePage) {
        NonXmlFormatReader file = new NonXmlFormatReader(codePage);
        List<String> lines = text.lines().toList();
        int[] filled = IntStream.range(0, lines.size())
                .filter(i -> !lines.get(i).isBlank())
                .toArray();
        if (filled.length < 2) {
            throw Failure.definition("It is neither XML nor a version, a number of fields and a line for each.");
        }
        int count = BcpFormat.number(
                lines.get(filled[1]), 1, Integer.MAX_VALUE, "The number of fields, after the version,");
        if (count != filled.length - 2) {
            throw Failure.definition(
                    "It announces " + count + " fields but describes " + (filled.length - 2) + ". Correct the number.");
        }
        for (int i = 2; i < filled.length; i++) {
            try {
                file.add(items(lines.get(filled[i])));
            } catch (Failure failure) {
                throw failure.atLine(filled[i] + 1L);
            }
        }
        return new BcpFormat(file.fields, List.copyOf(file.columns.values()));
    }

    private static List<String> items(String line) {
        List<String> items = new ArrayList<>();
        for (Matcher item = ITEM.matcher(line); item.find(); ) {
            boolean quoted = item.group(1) != null;
            if (!quoted && item.group().startsWith("\"")) {
                throw Failure.definition("The item " + item.group() + " lacks its closing quote. Add it.");
            }
            String text = quoted ? item.group(1) : item.group();
            items.add(quoted || items.size() == 4 ? FormatField.unescape(text, "The item " + item.group()) : text);
        }
        return items;
    }

    private void add(List<String> items) {
        if (items.size() < 7 || items.size() > 8) {
            throw Failure.definition(
                    "Field " + items.stream().findFirst().orElse("") + " has " + items.size()
                            + " items. Give its number, type, prefix length, length, terminator, column position, column name and collation.");
        }
        String id = items.get(0);
        BcpFormat.number(id, 0, Integer.MAX_VALUE, "The field number");
        if (!ids.add(id)) {
            throw Failure.definition("Two fields have the number " + id + ". Change one.");
        }
        BcpType type = BcpType.named(items.get(1), true, "Field " + id);
        FormatField field = field(id, type, items);
        int position = BcpFormat.number(items.get(5), 0, Integer.MAX_VALUE, "The column position of field " + id);
        FormatColumn column = new FormatColumn(
                items.get(6), fields.size(), position - 1, field.isText() ? null : BcpColumnType.of(type), true);
        if (position > 0 && columns.put(position, column) != null) {
            throw Failure.definition(
                    "Field " + id + " has the column position " + position + " of another field. Change one.");
        }
        fields.add(field);
    }

    private FormatField field(String id, BcpType type, List<String> items) {
        int prefix = BcpFormat.prefixLength(items.get(2), 0, "The prefix length of field " + id);
        int length = BcpFormat.number(items.get(3), 0, Integer.MAX_VALUE, "The length of field " + id);
        String terminator = items.get(4);
        FormatField.Content content = switch (type) {
            case SQLCHAR -> FormatField.Content.CHAR;
            case SQLNCHAR -> FormatField.Content.NCHAR;
            default -> FormatField.Content.NATIVE;
        };
        Charset charset = type.isUnicode()
                ? StandardCharsets.UTF_16LE
                : CodePages.ofCollation(items.size() > 7 ? items.get(7) : "", codePage);
        if (prefix > 0) {
            return new FormatField(id, content, prefix, FormatField.NOT_FIXED, length, terminator, charset);
        }
        int fixed = type.size > 0 ? type.size : terminator.isEmpty() ? length : FormatField.NOT_FIXED;
        return new FormatField(id, content, 0, fixed, 0, terminator, charset);
    }
}
