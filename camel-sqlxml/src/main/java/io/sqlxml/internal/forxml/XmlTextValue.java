package io.sqlxml.internal.forxml;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.xml.Markup;
import io.sqlxml.internal.xml.MarkupScanner;
import io.sqlxml.internal.xml.MarkupScanner.MarkupToken;
import io.sqlxml.internal.xml.StartTag;
import io.sqlxml.internal.xml.XmlWriter;
import java.util.Map;
import java.util.function.Predicate;

/**
 * The value of an {@code xmltext} column in EXPLICIT mode, or of a view's overflow column. It is a single XML element,
 * split into its attributes (including namespace declarations) and its content so that they can be merged into another
 * element. Both are kept exactly as written.
 */
public record XmlTextValue(Map<String, String> attributes, String content) {
    /**
     * Parses a value. Each prefix that it uses must be declared in the value itself or on an open element of the
     * writer.
     */
    public static XmlTextValue of(Object value, XmlWriter xml, OutputSettings output) {
        String markup = Markup.withoutDeclaration(
                value instanceof XmlFragment fragment
                        ? fragment.markup(output.illegalCharacters(), output.limits())
                        : value.toString());
        if (!(value instanceof XmlFragment)) {
            check(markup, xml, output);
        }
        MarkupScanner scanner = new MarkupScanner(markup);
        MarkupToken token = nextSignificantToken(scanner, markup);
        int from = (int) scanner.end();
        StartTag root = token == MarkupToken.START || token == MarkupToken.EMPTY
                ? StartTag.parse(markup.substring((int) scanner.start(), from))
                : null;
        if (root == null) {
            throw Failure.data(
                    "The value " + Failure.quote(markup) + " has no root tag that can be read (SQL Server error"
                            + " 6834). xmltext needs one, with allowMalformedXml too.");
        }
        if (output.allowMalformedXml()) {
            int last = markup.lastIndexOf("</" + root.name());
            return new XmlTextValue(root.attributes(), markup.substring(from, last >= from ? last : markup.length()));
        }
        int to = from;
        for (int open = token == MarkupToken.START ? 1 : 0; open > 0; to = (int) scanner.start()) {
            token = scanner.next();
            open += token == MarkupToken.START ? 1 : token == MarkupToken.END || token == MarkupToken.FINISHED ? -1 : 0;
        }
        if (nextSignificantToken(scanner, markup) != MarkupToken.FINISHED) {
            throw Failure.data("xmltext needs one element, but " + Failure.quote(markup) + " has more after it. Correct"
                    + " the value, or set allowMalformedXml=true.");
        }
        return new XmlTextValue(root.attributes(), markup.substring(from, to));
    }

    /** Writes a string of markup as content of the open element. */
    public static void writeMarkup(String markup, XmlWriter xml, OutputSettings output) {
        try {
            check(markup, xml, output);
        } catch (Failure malformed) {
            xml.reject(malformed);
            return;
        }
        xml.markup(markup);
    }

    /**
     * Returns the markup with namespace declarations added to each of its top-level elements. An element that declares
     * a prefix itself keeps its own declaration.
     *
     * @param declarations attribute values, already escaped except for quotes, by names such as {@code xmlns:a}
     */
    public static String withDeclarations(String markup, Map<String, String> declarations) {
        if (declarations.isEmpty()) {
            return markup;
        }
        StringBuilder declared = new StringBuilder();
        MarkupScanner scanner = new MarkupScanner(markup);
        int depth = 0;
        int copied = 0;
        for (MarkupToken token; (token = scanner.next()) != MarkupToken.FINISHED; ) {
            StartTag tag = depth == 0 && (token == MarkupToken.START || token == MarkupToken.EMPTY)
                    ? StartTag.parse(markup.substring((int) scanner.start(), (int) scanner.end()))
                    : null;
            if (tag != null) {
                int afterName = (int) scanner.start() + 1 + tag.name().length();
                declared.append(markup, copied, afterName);
                copied = afterName;
                declarations.forEach((name, uri) -> {
                    if (!tag.attributes().containsKey(name)) {
                        declared.append(" " + name + "=\"" + uri.replace("\"", "&quot;") + "\"");
                    }
                });
            }
            depth += token == MarkupToken.START ? 1 : token == MarkupToken.END ? -1 : 0;
        }
        return declared.append(markup, copied, markup.length()).toString();
    }

    /** Fails on markup that is not well formed, unless the options allow it. */
    private static void check(String markup, XmlWriter xml, OutputSettings output) {
        try {
            if (!output.allowMalformedXml()) {
                Markup.checkContent(markup, xml.prefixes(), output.limits());
            }
        } catch (Failure failure) {
            throw failure.withText("", " With allowMalformedXml=true the value is copied unchecked.");
        }
    }

    /** Returns the next token that is not a comment, a processing instruction or white space. */
    private static MarkupToken nextSignificantToken(MarkupScanner scanner, String markup) {
        MarkupToken token;
        do {
            token = scanner.next();
        } while (token == MarkupToken.COMMENT
                || token == MarkupToken.INSTRUCTION
                || (token == MarkupToken.TEXT
                        && markup.substring((int) scanner.start(), (int) scanner.end())
                                .isBlank()));
        return token;
    }

    /** Adds the attributes and content to the element just started, skipping the attributes that it already has. */
    void writeTo(XmlWriter xml, Predicate<String> taken) {
        attributes.forEach((name, value) -> {
            if (!taken.test(name)) {
                xml.escapedAttribute(name, value);
            }
        });
        if (!content.isEmpty()) {
            xml.markup(content);
        }
    }
}
