package io.sqlxml.internal.bcp;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.db.Catalog;
import io.sqlxml.internal.db.Column;
import io.sqlxml.internal.db.Database;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.TableName;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.ValueKind;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import javax.xml.XMLConstants;
import org.jspecify.annotations.Nullable;

/**
 * Generates a format from the columns of a table or result when there is no format file, as bcp does for its flags
 * {@code -c}, {@code -w} and {@code -n}. It can also write that format as an XML format file. It is immutable.
 */
public final class FormatGenerator implements FormatSource {
    private static final int MAX_BOUNDED_LENGTH = 8000;
    private static final Pattern HEX = Pattern.compile("0[xX](?:\\p{XDigit}{2})++");

    private final FormatField.Content content;
    private final String fieldTerminator;
    private final String rowTerminator;
    private final BcpFormat.LineEnds lineEnds;
    private final Charset codePage;
    private final @Nullable CsvQuote quote;

    /** The arguments are the endpoint options of the same names. {@code quote} is null unless the file is CSV. */
    public FormatGenerator(
            @Nullable String kind,
            @Nullable String fieldTerminator,
            @Nullable String rowTerminator,
            Charset codePage,
            @Nullable CsvQuote quote) {
        content = switch (kind == null ? "char" : kind.toLowerCase(Locale.ROOT)) {
            case "char" -> FormatField.Content.CHAR;
            case "unicode" -> FormatField.Content.NCHAR;
            case "native" -> FormatField.Content.NATIVE;
            default ->
                throw Failure.definition("The option kind cannot be " + kind + ". Give char, unicode or native.");
        };
        if (quote != null && content == FormatField.Content.NATIVE) {
            throw Failure.definition("The option format=CSV does not apply to kind=native. Remove one of them.");
        }
        this.fieldTerminator = terminator("fieldTerminator", fieldTerminator, quote == null ? "\\t" : ",");
        this.rowTerminator = terminator("rowTerminator", rowTerminator, "\\r\\n");
        this.codePage = codePage;
        this.quote = quote;
        lineEnds = lineEnds(rowTerminator);
        if (quote != null) {
            FormatField first = textField("1", 0, this.fieldTerminator);
            quote.check(first, first);
        }
    }

    private BcpFormat.LineEnds lineEnds(@Nullable String given) {
        if (content == FormatField.Content.NATIVE
                || (given != null && HEX.matcher(given).matches())) {
            return BcpFormat.LineEnds.EXACT;
        }
        if (given == null) {
            return BcpFormat.LineEnds.DEFAULT;
        }
        String text = textField("1", 0, rowTerminator).terminatorChars();
        return text.endsWith("\n") && !text.endsWith("\r\n") ? BcpFormat.LineEnds.LF_OR_CRLF : BcpFormat.LineEnds.EXACT;
    }

    private FormatField textField(String id, int maxLength, String terminator) {
        return new FormatField(id, content, 0, FormatField.NOT_FIXED, maxLength, terminator, codePage);
    }

    private String terminator(String option, @Nullable String given, String otherwise) {
        if (given != null && (given.isEmpty() || content == FormatField.Content.NATIVE)) {
            throw Failure.definition("The option " + option
                    + (given.isEmpty() ? " is empty" : " does not apply to kind=native") + ". Remove it.");
        }
        String text = given != null && HEX.matcher(given).matches()
                ? new String(HexFormat.of().parseHex(given.substring(2)), StandardCharsets.ISO_8859_1)
                : FormatField.unescape(given != null ? given : otherwise, "The option " + option);
        boolean givenAsBytes = text.length() % 2 == 0 && text.indexOf(0) >= 0;
        return content == FormatField.Content.NCHAR
                        && !givenAsBytes
                        && text.chars().allMatch(c -> c <= 0xFF)
                ? new String(text.getBytes(StandardCharsets.UTF_16LE), StandardCharsets.ISO_8859_1)
                : text;
    }

    @Override
    public BcpFormat formatFor(List<Column> columns) {
        List<FormatField> fields = new ArrayList<>();
        List<FormatColumn> row = new ArrayList<>();
        for (Column column : columns) {
            int index = fields.size();
            BcpColumnType type = BcpColumnType.of(column.type());
            String id = String.valueOf(index + 1);
            long textLength = maxTextLength(type.type(), column.type());
            if (content == FormatField.Content.NATIVE) {
                fields.add(nativeField(id, type.type(), column, textLength));
            } else {
                int bound = bound(
                        content == FormatField.Content.NCHAR && type.kind() != ValueKind.TEXT
                                ? 2 * textLength
                                : textLength);
                String terminator = index == columns.size() - 1 ? rowTerminator : fieldTerminator;
                fields.add(textField(id, bound, terminator));
            }
            row.add(new FormatColumn(column.name(), index, index, type, true));
        }
        String separator = content == FormatField.Content.NATIVE
                ? ""
                : textField("1", 0, fieldTerminator).terminatorChars();
        return new BcpFormat(fields, row, true, lineEnds, separator, quote);
    }

    private FormatField nativeField(String id, BcpType type, Column column, long maxTextLength) {
        if (type.size == 0) {
            boolean text = type.kind == ValueKind.TEXT;
            int bound = bound(text ? maxTextLength : column.type().size());
            return new FormatField(
                    id,
                    text ? FormatField.Content.NCHAR : content,
                    bound > 0 ? 2 : 8,
                    FormatField.NOT_FIXED,
                    bound,
                    "",
                    codePage);
        }
        boolean counted = column.nullable() || type.isDecimal() || type == BcpType.SQLUNIQUEID;
        return new FormatField(
                id, content, counted ? 1 : 0, counted ? FormatField.NOT_FIXED : type.size, 0, "", codePage);
    }

    private static int bound(long bytes) {
        return bytes > MAX_BOUNDED_LENGTH ? 0 : (int) bytes;
    }

    /** Returns the maximum length of a value of this type as text, or 0 if that is unknown. */
    private static long maxTextLength(BcpType type, ColumnType column) {
        return switch (type) {
            case SQLBIT -> 1;
            case SQLSMALLINT -> 7;
            case SQLINT -> 12;
            case SQLBIGINT -> 21;
            case SQLFLT4, SQLFLT8, SQLDATETIME2 -> 30;
            case SQLDECIMAL ->
                column.kind() == ValueKind.DECIMAL && column.size() > BcpColumnType.MAX_PRECISION ? 0 : 41;
            case SQLDATE -> 11;
            case SQLTIME -> 19;
            case SQLDATETIMEOFFSET -> 36;
            case SQLUNIQUEID -> 37;
            case SQLVARYBIN -> column.size() == 0 ? 0 : 2L * column.size() + 1;
            default -> column.kind() == ValueKind.TEXT ? 4L * column.size() : 0;
        };
    }

    /** Returns the text of an XML format file for a table. */
    public String formatFile(Database database, TableName table) {
        try (Session session = database.open()) {
            try {
                return xml(formatFor(new Catalog(session).table(table).columns()));
            } catch (SQLException e) {
                throw session.dialect().failure("Table " + table + " could not be looked up", e);
            }
        }
    }

    private static String xml(BcpFormat format) {
        StringBuilder xml = new StringBuilder("<?xml version=\"1.0\"?>\n<BCPFORMAT");
        xml.append(attribute("xmlns", XmlFormatReader.NAMESPACE))
                .append(attribute("xmlns:xsi", XMLConstants.W3C_XML_SCHEMA_INSTANCE_NS_URI))
                .append(">\n <RECORD>\n");
        for (FormatField field : format.fields) {
            xml.append("  <FIELD").append(attribute("ID", field.id));
            if (field.isTerminated()) {
                xml.append(attribute("xsi:type", field.content.word + "Term"))
                        .append(attribute("TERMINATOR", field.escapedTerminator()));
            } else if (field.prefix > 0) {
                xml.append(attribute("xsi:type", field.content.word + "Prefix"))
                        .append(attribute("PREFIX_LENGTH", field.prefix));
            } else {
                xml.append(attribute("xsi:type", field.content.word + "Fixed"))
                        .append(attribute("LENGTH", field.length));
            }
            xml.append(field.maxLength > 0 ? attribute("MAX_LENGTH", field.maxLength) : "")
                    .append("/>\n");
        }
        xml.append(" </RECORD>\n <ROW>\n");
        for (FormatColumn column : format.columns) {
            BcpColumnType type = requireNonNull(column.type());
            boolean precise = type.type().isDecimal() && type.bounds().size() > 0;
            xml.append("  <COLUMN")
                    .append(attribute("SOURCE", column.field() + 1))
                    .append(attribute("NAME", column.name()))
                    .append(attribute("xsi:type", type.type()))
                    .append(precise ? attribute("PRECISION", type.bounds().size()) : "")
                    .append(
                            precise || type.type().hasSecondsScale()
                                    ? attribute("SCALE", type.bounds().scale())
                                    : "")
                    .append("/>\n");
        }
        return xml.append(" </ROW>\n</BCPFORMAT>\n").toString();
    }

    private static String attribute(String name, Object value) {
        String text = value.toString();
        if (text.chars().anyMatch(c -> c < ' ')) {
            throw Failure.definition("A " + name + " has a control character, which an XML format file cannot hold."
                    + " Choose another, or load and export without a format file.");
        }
        return " " + name + "=\""
                + text.replace("&", "&amp;").replace("<", "&lt;").replace("\"", "&quot;") + '"';
    }
}
