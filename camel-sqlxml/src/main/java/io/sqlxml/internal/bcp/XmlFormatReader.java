package io.sqlxml.internal.bcp;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.Input;
import io.sqlxml.internal.io.Limits;
import io.sqlxml.internal.xml.XmlReader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.XMLConstants;
import javax.xml.namespace.QName;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/**
 * Parses and checks an XML bcp format file, which is a {@code BCPFORMAT} element with a RECORD of fields and a ROW of
 * columns.
 */
final class XmlFormatReader {
    static final String NAMESPACE = "http://schemas.microsoft.com/sqlserver/2004/bulkload/format";

    private static final Pattern FIELD_TYPE = Pattern.compile("(N?Char|Native(?!Term))(Term|Fixed|Prefix)");

    /**
     * A FIELD or COLUMN element. Each attribute is removed as it is read, so that any left over can be reported as
     * errors.
     */
    private record FormatElement(String subject, @Nullable String type, Map<String, String> attributes, long line) {
        String required(String name) {
            String value = attributes.remove(name);
            if (value == null || value.isEmpty()) {
                throw Failure.definition(subject + " lacks the attribute " + name + ". Add it.");
            }
            return value;
        }

        int number(String name, int min, int max, int otherwise) {
            String value = attributes.remove(name);
            return value == null ? otherwise : BcpFormat.number(value, min, max, name + " of " + subject);
        }

        void rejectUnreadAttributes() {
            if (!attributes.isEmpty()) {
                throw Failure.definition(subject + (type == null ? "" : ", of type " + type + ",") + " cannot have "
                        + String.join(" or ", attributes.keySet()) + ". Remove it, or change the type.");
            }
        }
    }

    private final List<FormatElement> fieldElements = new ArrayList<>();
    private final List<FormatElement> columnElements = new ArrayList<>();

    private XmlFormatReader() {}

    static BcpFormat read(String text, Charset codePage) {
        XmlFormatReader file = new XmlFormatReader();
        try (XmlReader xml = new XmlReader(Input.ofText(text, Limits.DEFAULT))) {
            file.collect(xml);
        }
        return file.compile(codePage);
    }

    private void collect(XmlReader xml) {
        Deque<String> open = new ArrayDeque<>(List.of(""));
        Set<String> seen = new HashSet<>();
        for (int event; (event = xml.next()) != XMLStreamConstants.END_DOCUMENT; ) {
            if (event == XMLStreamConstants.END_ELEMENT) {
                open.pop();
            } else if (event == XMLStreamConstants.START_ELEMENT) {
                QName name = xml.event().getName();
                String path = open.peek() + "/" + name.getLocalPart();
                open.push(path);
                if (path.equals("/BCPFORMAT/RECORD/FIELD")) {
                    fieldElements.add(readElement(xml, "ID"));
                } else if (path.equals("/BCPFORMAT/ROW/COLUMN")) {
                    columnElements.add(readElement(xml, "NAME"));
                } else if (!path.matches("/BCPFORMAT(/RECORD|/ROW)?") || !seen.add(path)) {
                    throw Failure.definition(
                                    "The element " + name.getLocalPart() + " does not belong here. BCPFORMAT holds"
                                            + " one RECORD of FIELDs and one ROW of COLUMNs.")
                            .atLine(xml.line());
                }
                if (!isIn(name, NAMESPACE)) {
                    throw Failure.definition(name.getLocalPart() + " is not in the namespace " + NAMESPACE
                                    + ". Declare it with xmlns.")
                            .atLine(xml.line());
                }
            }
        }
    }

    private static boolean isIn(QName name, String namespace) {
        return name.getNamespaceURI().replaceFirst("^https", "http").equals(namespace);
    }

    private static FormatElement readElement(XmlReader xml, String label) {
        XMLStreamReader element = xml.event();
        Map<String, String> attributes = new LinkedHashMap<>();
        String type = null;
        for (int i = 0; i < element.getAttributeCount(); i++) {
            QName name = element.getAttributeName(i);
            String value = element.getAttributeValue(i);
            if (name.getNamespaceURI().isEmpty()) {
                attributes.put(name.getLocalPart(), value);
            } else if (name.getLocalPart().equals("type")) {
                if (!isIn(name, XMLConstants.W3C_XML_SCHEMA_INSTANCE_NS_URI)) {
                    throw Failure.definition("xsi:type is not in the namespace "
                                    + XMLConstants.W3C_XML_SCHEMA_INSTANCE_NS_URI + ". Correct its declaration.")
                            .atLine(xml.line());
                }
                type = value.substring(value.indexOf(':') + 1).strip();
            }
        }
        return new FormatElement(
                (element.getLocalName() + " " + attributes.getOrDefault(label, "")).strip(),
                type,
                attributes,
                xml.line());
    }

    private BcpFormat compile(Charset codePage) {
        if (fieldElements.isEmpty() || columnElements.isEmpty()) {
            throw Failure.definition("There is no "
                    + (fieldElements.isEmpty() ? "RECORD with a FIELD" : "ROW with a COLUMN") + ". Add one.");
        }
        List<FormatField> fields = new ArrayList<>();
        List<FormatColumn> columns = new ArrayList<>();
        Map<String, Integer> ids = new HashMap<>();
        Set<String> sources = new HashSet<>();
        forEach(fieldElements, element -> {
            FormatField field = field(element, codePage);
            if (ids.put(field.id, fields.size()) != null) {
                throw Failure.definition("Two FIELDs have the ID " + field.id + ". Change one.");
            }
            fields.add(field);
        });
        forEach(columnElements, element -> {
            String source = element.required("SOURCE");
            Integer index = ids.get(source);
            if (index == null || !sources.add(source)) {
                throw Failure.definition("The SOURCE " + source + " of " + element.subject
                        + (index == null ? " is the ID of no FIELD" : " is that of another COLUMN too")
                        + ". Correct it.");
            }
            FormatField field = fields.get(index);
            BcpColumnType type = type(element, field);
            if (type != null && !field.isText() && type.type().isUnicode()) {
                fields.set(
                        index,
                        new FormatField(
                                field.id,
                                field.content,
                                field.prefix,
                                field.length,
                                field.maxLength,
                                "",
                                StandardCharsets.UTF_16LE));
            }
            String nullable = Objects.requireNonNullElse(element.attributes.remove("NULLABLE"), "YES")
                    .strip();
            if (!nullable.matches("(?i)YES|NO")) {
                throw Failure.definition(
                        "NULLABLE of " + element.subject + " cannot be \"" + nullable + "\". Give YES or NO.");
            }
            columns.add(new FormatColumn(
                    element.required("NAME"), index, columns.size(), type, nullable.equalsIgnoreCase("YES")));
        });
        return new BcpFormat(fields, columns);
    }

    private static void forEach(List<FormatElement> elements, Consumer<FormatElement> step) {
        for (FormatElement element : elements) {
            try {
                step.accept(element);
                element.rejectUnreadAttributes();
            } catch (Failure failure) {
                throw failure.atLine(element.line);
            }
        }
    }

    private static FormatField field(FormatElement element, Charset codePage) {
        String id = element.required("ID");
        Matcher type = FIELD_TYPE.matcher(String.valueOf(element.type));
        if (!type.matches()) {
            throw Failure.definition(element.subject
                    + (element.type == null ? " has no xsi:type" : " has the unknown xsi:type " + element.type)
                    + ". Give Char or NChar followed by Term, Fixed or Prefix, or NativeFixed or NativePrefix.");
        }
        FormatField.Content content = FormatField.Content.valueOf(type.group(1).toUpperCase(Locale.ROOT));
        String collation = content == FormatField.Content.NATIVE ? null : element.attributes.remove("COLLATION");
        Charset charset = collation == null || content == FormatField.Content.NCHAR
                ? codePage
                : CodePages.ofCollation(collation, codePage);
        if (type.group(2).equals("Fixed")) {
            int length =
                    BcpFormat.number(element.required("LENGTH"), 1, Integer.MAX_VALUE, "LENGTH of " + element.subject);
            return new FormatField(id, content, 0, length, 0, "", charset);
        }
        int maxLength = element.number("MAX_LENGTH", 1, Integer.MAX_VALUE, 0);
        if (type.group(2).equals("Prefix")) {
            int prefix =
                    BcpFormat.prefixLength(element.required("PREFIX_LENGTH"), 1, "PREFIX_LENGTH of " + element.subject);
            return new FormatField(id, content, prefix, FormatField.NOT_FIXED, maxLength, "", charset);
        }
        String terminator =
                FormatField.unescape(element.required("TERMINATOR"), "The TERMINATOR of " + element.subject);
        return new FormatField(id, content, 0, FormatField.NOT_FIXED, maxLength, terminator, charset);
    }

    /**
     * Returns a column's declared type, or null. LENGTH, PRECISION and SCALE are ignored if they do not apply to the
     * type.
     */
    private static @Nullable BcpColumnType type(FormatElement element, FormatField field) {
        BcpType type = element.type == null ? null : BcpType.named(element.type, !field.isText(), element.subject);
        int length = element.number("LENGTH", 1, Integer.MAX_VALUE, 0);
        int precision = element.number("PRECISION", 1, BcpColumnType.MAX_PRECISION, 0);
        if (type != null && type.hasSecondsScale()) {
            return BcpColumnType.of(
                    type,
                    0,
                    element.number("SCALE", 0, BcpColumnType.MAX_SECONDS_SCALE, BcpColumnType.MAX_SECONDS_SCALE));
        }
        int scale = element.number("SCALE", 0, precision > 0 ? precision : BcpColumnType.MAX_PRECISION, 0);
        if (type == null) {
            return null;
        }
        return type.isDecimal()
                ? BcpColumnType.of(type, precision, scale)
                : BcpColumnType.of(type, type.size == 0 ? length : 0, 0);
    }
}
