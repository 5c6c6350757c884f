package io.sqlxml.internal.xml;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.xml.MarkupScanner.MarkupToken;
import io.sqlxml.internal.xml.XmlEscaper.Place;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Writes XML as UTF-8 in the same form as SQL Server, with no declaration and no added white space. It escapes values,
 * and the caller checks names. It throws only {@link Failure}, never closes the stream, and is not thread-safe.
 */
public final class XmlWriter {
    private record NamespaceDeclaration(int depth, String attribute, String uri) {}

    private final XmlEscaper out;
    private final List<NamespaceDeclaration> declarations = new ArrayList<>();
    private String[] open = new String[8];
    private int depth;
    private boolean inStartTag;
    private int countedDepth;
    private long counted;
    private long countedFrom;
    private @Nullable BiConsumer<Long, Failure> faultListener;
    private UnaryOperator<Failure> faultSubject = UnaryOperator.identity();

    public XmlWriter(OutputStream out) {
        this(out, IllegalCharacters.FAIL, UTF_8);
    }

    /** The output is still UTF-8, but holds only characters that can later be encoded in {@code charset}. */
    public XmlWriter(OutputStream out, IllegalCharacters illegal, Charset charset) {
        this.out = new XmlEscaper(out, illegal, charset, this::reject);
    }

    /**
     * From now on, a value that cannot be written inside a counted element is left out or replaced, and its failure
     * goes to the listener with the element's number.
     */
    public void reportFaultsTo(BiConsumer<Long, Failure> listener) {
        faultListener = listener;
    }

    /** Fails the counted element that is open, if {@link #reportFaultsTo} allows that. Otherwise it throws. */
    public void reject(Failure failure) {
        if (faultListener == null || depth <= countedDepth || failure.kind() != Failure.Kind.DATA) {
            throw failure;
        }
        faultListener.accept(counted, faultSubject.apply(failure));
    }

    /** Whether {@link #reportFaultsTo} has been called. */
    public boolean reportsFaults() {
        return faultListener != null;
    }

    /**
     * Fails the counted elements that have been started since the count was {@code before}, or else the one that is open.
     * It throws where {@link #reject} does, and if there is no such element.
     */
    public void rejectSince(long before, Failure failure) {
        if (faultListener == null
                || failure.kind() != Failure.Kind.DATA
                || (counted == before && depth <= countedDepth)) {
            throw failure;
        }
        for (long element = Math.min(before + 1, counted); element <= counted; element++) {
            faultListener.accept(element, failure);
        }
    }

    /** Sets what adds the source of the next values, such as a column's name, to their reported failures. */
    public void describeFaultsBy(UnaryOperator<Failure> subject) {
        faultSubject = subject;
    }

    public void start(String qName) {
        closeStartTag();
        if (depth == countedDepth) {
            counted++;
        }
        if (depth == open.length) {
            open = Arrays.copyOf(open, depth * 2);
        }
        open[depth++] = qName;
        out.put('<');
        out.put(qName);
        inStartTag = true;
    }

    /** Adds an attribute or a namespace declaration to the element just started. */
    public void attribute(String qName, String value) {
        startAttribute(qName, value, Place.ATTRIBUTE, '"');
        out.put('"');
    }

    /** Declares a namespace on the element just started, unless it is in scope already. "" is the default prefix. */
    public void declare(String prefix, String uri) {
        if (!prefix.equals("xml") && !namespace(prefix).equals(uri)) {
            attribute(prefix.isEmpty() ? "xmlns" : "xmlns:" + prefix, uri);
        }
    }

    /** Adds an attribute whose value is escaped already, and holds at most one kind of quotation mark. */
    public void escapedAttribute(String qName, String value) {
        char quote = value.indexOf('"') < 0 ? '"' : '\'';
        startAttribute(qName, value, Place.ESCAPED, quote);
        out.put(quote);
    }

    private void startAttribute(String qName, String value, Place place, char quote) {
        if (!inStartTag) {
            throw new IllegalStateException("The attribute " + qName + " follows content");
        }
        if (qName.startsWith("xmlns")) {
            declarations.add(new NamespaceDeclaration(depth, qName, value));
        }
        out.put(' ');
        out.put(qName);
        out.put('=');
        out.put(quote);
        out.put(value, 0, value.length(), place);
    }

    /** Even empty text makes {@code <a></a>} of {@code <a/>}. */
    public void text(String text) {
        closeStartTag();
        out.put(text, 0, text.length(), Place.TEXT);
    }

    /** Writes a CDATA section, or several where the text holds what one cannot. */
    public void cdata(String text) {
        closeStartTag();
        out.put("<![CDATA[");
        int from = 0;
        for (int at; (at = text.indexOf("]]>", from)) >= 0; from = at + 1) {
            out.put(text, from, at + 1, Place.CDATA);
            out.put("]]><![CDATA[");
        }
        out.put(text, from, text.length(), Place.CDATA);
        out.put("]]>");
    }

    public void comment(String text) {
        if (text.contains("--") || text.endsWith("-")) {
            reject(Failure.data("A comment cannot hold -- or end with - (SQL Server error 9322). Change the value."));
            return;
        }
        closeStartTag();
        out.put("<!--");
        out.put(text);
        out.put("-->");
    }

    public void instruction(String target, String data) {
        if (data.contains("?>")) {
            reject(Failure.data("A processing instruction cannot hold ?>. Change the value."));
            return;
        }
        closeStartTag();
        out.put("<?");
        out.put(target);
        if (!data.isEmpty()) {
            out.put(' ');
            out.put(data);
        }
        out.put("?>");
    }

    /** Copies markup unchecked. It changes only illegal characters and those that the charset lacks. */
    public void markup(String markup) {
        closeStartTag();
        MarkupScanner scanner = new MarkupScanner(markup);
        int level = depth;
        for (MarkupToken token; (token = scanner.next()) != MarkupToken.FINISHED; ) {
            int from = (int) scanner.start();
            int to = (int) scanner.end();
            switch (token) {
                case START, EMPTY -> {
                    counted += level == countedDepth ? 1 : 0;
                    level += token == MarkupToken.START ? 1 : 0;
                    copyTag(markup, from, to);
                }
                case END -> {
                    level--;
                    out.put(markup, from, to, Place.LITERAL);
                }
                case CDATA -> out.put(markup, from, to, Place.COPIED_CDATA);
                case COMMENT, INSTRUCTION -> out.put(markup, from, to, Place.LITERAL);
                default -> out.put(markup, from, to, Place.ESCAPED);
            }
        }
    }

    private void copyTag(String markup, int from, int to) {
        int copied = from;
        for (int at = from; at < to; at++) {
            char c = markup.charAt(at);
            if (c == '"' || c == '\'') {
                out.put(markup, copied, at, Place.LITERAL);
                copied = markup.indexOf(c, at + 1);
                out.put(markup, at, copied, Place.ESCAPED);
                at = copied;
            }
        }
        out.put(markup, copied, to, Place.LITERAL);
    }

    /** Ends the innermost open element. */
    public void end() {
        while (!declarations.isEmpty() && declarations.get(declarations.size() - 1).depth == depth) {
            declarations.remove(declarations.size() - 1);
        }
        depth--;
        if (inStartTag) {
            inStartTag = false;
            out.put('/');
        } else {
            out.put('<');
            out.put('/');
            out.put(open[depth]);
        }
        out.put('>');
    }

    /** Ends elements until that many are open. */
    public void endTo(int openElements) {
        while (depth > openElements) {
            end();
        }
    }

    /** The number of open elements. */
    public int depth() {
        return depth;
    }

    /** The namespace that an open element has bound to the prefix, or to "" as the default; empty if there is none. */
    public String namespace(String prefix) {
        String attribute = prefix.isEmpty() ? "xmlns" : "xmlns:" + prefix;
        for (int i = declarations.size() - 1; i >= 0; i--) {
            if (declarations.get(i).attribute.equals(attribute)) {
                return declarations.get(i).uri;
            }
        }
        return "";
    }

    /** Restarts the count, which from now on covers the elements that start at the current depth. */
    public void countFromHere() {
        countedDepth = depth;
        counted = 0;
        countedFrom = out.position();
    }

    /** The number of top-level elements started, or of those since {@link #countFromHere}. */
    public long count() {
        return counted;
    }

    /** The number of elements that are open around those that are counted. */
    public int countedDepth() {
        return countedDepth;
    }

    /** The number of bytes that had been written when counting began. */
    public long countedFrom() {
        return countedFrom;
    }

    /** The prefixes that the open elements have declared, except {@code xml}. */
    public List<String> prefixes() {
        return declarations.stream()
                .map(NamespaceDeclaration::attribute)
                .filter(name -> name.startsWith("xmlns:") && !name.equals("xmlns:xml"))
                .map(name -> name.substring("xmlns:".length()))
                .distinct()
                .toList();
    }

    /** Hands all that has been written to the stream. */
    public void flush() {
        out.flush();
    }

    private void closeStartTag() {
        if (inStartTag) {
            inStartTag = false;
            out.put('>');
        }
    }
}
