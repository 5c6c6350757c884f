package io.sqlxml.internal.xml;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.Input;
import io.sqlxml.internal.io.Limits;
import io.sqlxml.internal.xml.MarkupScanner.MarkupToken;
import java.util.Collection;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLStreamConstants;

/** Checks and reads pieces of XML that are held as strings. */
public final class Markup {
    private static final Pattern DECLARATION = Pattern.compile("\uFEFF?+(?:\\s*+<\\?xml\\s[^>]*+>\\s*+)?+");
    private static final Pattern REFERENCE =
            Pattern.compile("&(?:#x(\\p{XDigit}{1,6})|#(\\d{1,7})|(amp|lt|gt|quot|apos));");
    private static final Pattern ILLEGAL =
            Pattern.compile("[^\\t\\n\\r\\x20-\\uD7FF\\uE000-\\uFFFD\\x{10000}-\\x{10FFFF}]");
    private static final Map<String, String> ENTITIES =
            Map.of("amp", "&", "lt", "<", "gt", ">", "quot", "\"", "apos", "'");

    private Markup() {}

    /**
     * Whether the first visible character is {@code <}. Byte order marks and zero bytes are skipped, so the encoding
     * does not matter.
     */
    public static boolean looksLikeXml(byte[] bytes) {
        for (byte b : bytes) {
            if (b > ' ') {
                return b == '<';
            }
        }
        return false;
    }

    public static String withoutDeclaration(String markup) {
        Matcher declaration = DECLARATION.matcher(markup);
        return declaration.lookingAt() ? markup.substring(declaration.end()) : markup;
    }

    /**
     * Fails unless the markup is well-formed content for an element that declares these prefixes. Illegal characters
     * are left for the writer to handle.
     */
    public static void checkContent(String markup, Collection<String> prefixes, Limits limits) {
        if (markup.indexOf('<') < 0 && markup.indexOf('&') < 0 && !markup.contains("]]>")) {
            return;
        }
        StringBuilder document = new StringBuilder("<value");
        prefixes.forEach(prefix -> document.append(" xmlns:" + prefix + "='urn:" + prefix + "'"));
        document.append('>')
                .append(ILLEGAL.matcher(markup).replaceAll("\uFFFD"))
                .append("</value>");
        try (XmlReader reader = new XmlReader(Input.ofText(document.toString(), limits))) {
            do {
                reader.next();
            } while (reader.depth() > 0);
            if (reader.next() != XMLStreamConstants.END_DOCUMENT) {
                throw Failure.data("The XML is not well formed: it has an end tag without a start tag.");
            }
        }
    }

    /** Resolves character references and the five predefined entities. */
    public static String unescape(String text) {
        return text.indexOf('&') < 0
                ? text
                : REFERENCE.matcher(text).replaceAll(reference -> {
                    if (reference.group(3) != null) {
                        return requireNonNull(ENTITIES.get(reference.group(3)));
                    }
                    int c = reference.group(1) != null
                            ? Integer.parseInt(reference.group(1), 16)
                            : Integer.parseInt(reference.group(2));
                    return Matcher.quoteReplacement(
                            Character.isValidCodePoint(c) ? Character.toString(c) : reference.group());
                });
    }

    /** All the text in the markup, unescaped. */
    public static String text(String markup) {
        StringBuilder text = new StringBuilder();
        MarkupScanner scanner = new MarkupScanner(markup);
        for (MarkupToken token; (token = scanner.next()) != MarkupToken.FINISHED; ) {
            if (token == MarkupToken.TEXT) {
                text.append(unescape(markup.substring((int) scanner.start(), (int) scanner.end())));
            } else if (token == MarkupToken.CDATA) {
                text.append(markup, (int) scanner.start() + "<![CDATA[".length(), (int) scanner.end() - "]]>".length());
            }
        }
        return text.toString();
    }
}
