package io.sqlxml.internal.xml;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.Input;
import io.sqlxml.internal.io.Limits;
import io.sqlxml.internal.value.CharSlice;
import java.util.regex.Pattern;
import javax.xml.stream.Location;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import org.codehaus.stax2.XMLStreamReader2;
import org.codehaus.stax2.typed.TypedValueDecoder;

/**
 * A pull parser for a document, or for several documents or top-level elements in a row. It expands entities, opens
 * nothing external, and enforces the input's {@link Limits}. It throws only {@link Failure}, with the line. Long text
 * arrives in pieces.
 */
public final class XmlReader implements AutoCloseable {
    private static final Pattern ILLEGAL_CHARACTER =
            Pattern.compile("^Illegal character|^Invalid character reference: null|^Illegal surrogate");

    private final Limits limits;
    private final DocumentText text;
    private final WoodstoxParser stax;
    private final AttributeSliceDecoder attribute = new AttributeSliceDecoder();
    private int depth;
    private long textLength;
    private boolean afterRoot;

    public XmlReader(Input input) {
        this(input, ParseSettings.DEFAULT);
    }

    public XmlReader(Input input, ParseSettings settings) {
        input.refuseUnreadableArchive();
        limits = input.limits();
        text = new DocumentText(input, settings.replacesIllegalCharacters());
        try {
            stax = WoodstoxParser.of(text, settings.dtd());
        } catch (XMLStreamException e) {
            throw malformed(e, e.getLocation() == null ? 1 : e.getLocation().getLineNumber());
        } catch (Failure failure) {
            throw failure.atLine(1L + text.linesDropped());
        }
    }

    /** XML's white space: blank, tab, line feed and carriage return. */
    public static boolean isBlank(char c) {
        return c == ' ' || c == '\n' || c == '\t' || c == '\r';
    }

    /** The current event. Move on with {@link #next}, never through this. */
    public XMLStreamReader2 event() {
        return stax;
    }

    /** An attribute's trimmed value, without creating a string. It is valid until the next call. */
    public CharSlice trimmedAttribute(int index) {
        try {
            stax.getAttributeAs(index, attribute);
            return attribute.chars;
        } catch (XMLStreamException e) {
            throw malformed(e, stax.currentLine());
        }
    }

    private static final class AttributeSliceDecoder extends TypedValueDecoder {
        final CharSlice chars = new CharSlice();

        @Override
        public void decode(String value) {
            chars.set(value.toCharArray(), 0, value.length());
        }

        @Override
        public void decode(char[] buffer, int start, int end) {
            chars.set(buffer, start, end);
        }

        @Override
        public void handleEmptyValue() {
            decode("");
        }
    }

    /** The line on which the current event starts. */
    public long line() {
        return (long) stax.eventLine() + text.linesDropped();
    }

    /** The number of open elements; that of a start event counts, that of an end event does not. */
    public int depth() {
        return depth;
    }

    /**
     * Moves to the next start tag, end tag, text, CDATA section, comment or processing instruction, and returns its
     * {@link XMLStreamConstants} type. {@code END_DOCUMENT} comes once, at the end of all input.
     */
    public int next() {
        try {
            if (afterRoot && depth == 0 && stax.hasNext()) {
                stax.skipByteOrderMark();
            }
            while (stax.hasNext()) {
                int event = stax.next();
                if (isReported(event, text.endToken())) {
                    return event;
                }
            }
            return XMLStreamConstants.END_DOCUMENT;
        } catch (XMLStreamException e) {
            throw malformed(e, stax.currentLine());
        } catch (Failure failure) {
            throw failure.atLine(stax.currentLine() + text.linesDropped());
        }
    }

    /** Starts the count for {@code maxEntityExpansions} again, so that the limit applies to each part of a long input. */
    public void restartEntityCount() {
        stax.restartEntityCount();
    }

    /** The number of characters that have been read as U+FFFD because XML forbids them. */
    public long replacedCharacters() {
        return text.replacedCharacters();
    }

    private boolean isReported(int event, boolean mayBeTooLong) throws XMLStreamException {
        switch (event) {
            case XMLStreamConstants.START_ELEMENT -> {
                textLength = 0;
                if (++depth > limits.maxDepth()) {
                    throw Limits.exceeded("Elements nest deeper than", "maxDepth", limits.maxDepth());
                }
                if (stax.getAttributeCount() + stax.getNamespaceCount() > limits.maxAttributes()) {
                    throw limits.tooManyAttributes();
                }
                if (mayBeTooLong) {
                    for (int i = 0; i < stax.getAttributeCount(); i++) {
                        limits.checkValueLength(stax.getAttributeValue(i).length());
                    }
                }
            }
            case XMLStreamConstants.END_ELEMENT -> {
                textLength = 0;
                depth--;
                afterRoot = true;
            }
            case XMLStreamConstants.CHARACTERS, XMLStreamConstants.CDATA -> {
                textLength += stax.getTextLength();
                limits.checkValueLength(textLength);
            }
            case XMLStreamConstants.COMMENT -> limits.checkValueLength(stax.getTextLength());
            case XMLStreamConstants.PROCESSING_INSTRUCTION ->
                limits.checkValueLength(stax.getPIData().length());
            case XMLStreamConstants.DTD -> {
                stax.readDoctype();
                return false;
            }
            default -> {
                return false;
            }
        }
        return true;
    }

    private Failure malformed(XMLStreamException e, long parserLine) {
        if (text.isBlank()) {
            return Failure.data("The input is empty. Send an XML document.").atLine(1);
        }
        Location location = e.getLocation();
        long line = parserLine + text.linesDropped();
        String report = String.valueOf(e.getMessage()).lines().findFirst().orElse("");
        if (report.startsWith("Attribute limit")) {
            return limits.tooManyAttributes().atLine(line);
        }
        String remedy = ILLEGAL_CHARACTER.matcher(report).find()
                ? "Remove that character. A load with illegalCharacters=replace reads it as U+FFFD."
                : "Repair the document there.";
        return Failure.data("The XML is not well formed"
                        + (location != null ? " at column " + location.getColumnNumber() : "") + ": "
                        + Failure.sensitive(report.replaceFirst("\\.$", "")) + ". " + remedy)
                .atLine(line)
                .causedBy(e);
    }

    /** Hands the parser's buffers back for the next reader. The input stays open. */
    @Override
    public void close() {
        try {
            stax.close();
        } catch (XMLStreamException e) {
            throw malformed(e, 0);
        }
    }
}
