package io.sqlxml.internal.forxml;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.xml.Markup;
import io.sqlxml.internal.xml.MarkupScanner;
import io.sqlxml.internal.xml.MarkupScanner.Token;
import io.sqlxml.internal.xml.StartTag;
import io.sqlxml.internal.xml.XmlWriter;
import java.util.Map;
import java.util.function.Predicate;

/** The value of an xmltext column: the attributes and the content of its one element, as they were spelt. */
record XmlText(Map<String, String> attributes, String content) {
    /** The prefixes that the value uses have to be declared in it or in what the writer has open. */
    static XmlText of(Object value, XmlWriter xml, XmlOutput output) {
        String markup = Markup.withoutDeclaration(
                value instanceof Nodes nodes
                        ? nodes.markup(output.illegalCharacters(), output.limits())
                        : value.toString());
        if (!(value instanceof Nodes)) {
            check(markup, xml, output);
        }
        MarkupScanner scanner = new MarkupScanner(markup);
        Token token = nextThing(scanner, markup);
        int from = (int) scanner.end();
        StartTag root = token == Token.START || token == Token.EMPTY
                ? StartTag.parse(markup.substring((int) scanner.start(), from))
                : null;
        if (root == null) {
            throw Failure.data(
                    "The value " + Failure.quote(markup) + " has no root tag that can be read (SQL Server error"
                            + " 6834). xmltext needs one, with allowMalformedXml too.");
        }
        if (output.allowMalformedXml()) {
            int last = markup.lastIndexOf("</" + root.name());
            return new XmlText(root.attributes(), markup.substring(from, last >= from ? last : markup.length()));
        }
        int to = from;
        for (int open = token == Token.START ? 1 : 0; open > 0; to = (int) scanner.start()) {
            token = scanner.next();
            open += token == Token.START ? 1 : token == Token.END || token == Token.FINISHED ? -1 : 0;
        }
        if (nextThing(scanner, markup) != Token.FINISHED) {
            throw Failure.data("xmltext needs one element, but " + Failure.quote(markup) + " has more after it. Correct"
                    + " the value, or set allowMalformedXml=true.");
        }
        return new XmlText(root.attributes(), markup.substring(from, to));
    }

    /** Refuses markup that is not well formed, unless the options allow it. */
    static void check(String markup, XmlWriter xml, XmlOutput output) {
        try {
            if (!output.allowMalformedXml()) {
                Markup.checkContent(markup, xml.prefixes(), output.limits());
            }
        } catch (Failure failure) {
            throw failure.reworded("", " With allowMalformedXml=true the value is copied unchecked.");
        }
    }

    /** Passes over what may stand around a document's element. */
    private static Token nextThing(MarkupScanner scanner, String markup) {
        Token token;
        do {
            token = scanner.next();
        } while (token == Token.COMMENT
                || token == Token.INSTRUCTION
                || (token == Token.TEXT
                        && markup.substring((int) scanner.start(), (int) scanner.end())
                                .isBlank()));
        return token;
    }

    /** Adds it to the element just started, but for the attributes that are taken. */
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
