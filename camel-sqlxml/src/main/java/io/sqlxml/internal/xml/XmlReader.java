package io.sqlxml.internal.xml;

import com.ctc.wstx.api.ReaderConfig;
import com.ctc.wstx.api.WstxInputProperties;
import com.ctc.wstx.stax.WstxInputFactory;
import com.ctc.wstx.util.SymbolTable;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.Input;
import io.sqlxml.internal.io.Limits;
import io.sqlxml.internal.value.CharSlice;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import javax.xml.stream.Location;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import org.codehaus.stax2.XMLInputFactory2;
import org.codehaus.stax2.XMLStreamReader2;
import org.codehaus.stax2.typed.TypedValueDecoder;

/**
 * A pull parser for a document, or for several top-level elements in a row. It reads no DTD, opens nothing external,
 * and enforces the input's {@link Limits}. It throws only {@link Failure}, with the line. Long text arrives in pieces.
 */
public final class XmlReader implements AutoCloseable {
    private static final Map<Integer, WstxInputFactory> FACTORIES = new ConcurrentHashMap<>();

    private final Limits limits;
    private final TokenLengthLimiter limiter;
    private final XMLStreamReader2 stax;
    private final AttributeSliceDecoder attribute = new AttributeSliceDecoder();
    private int depth;
    private long textLength;

    public XmlReader(Input input) {
        limits = input.limits();
        limiter = new TokenLengthLimiter(input);
        try {
            stax = (XMLStreamReader2) FACTORIES
                    .computeIfAbsent(limits.maxAttributes(), XmlReader::newFactory)
                    .createXMLStreamReader(limiter);
        } catch (XMLStreamException e) {
            throw malformed(e, 1);
        } catch (Failure failure) {
            throw failure.atLine(1L + limiter.linesDropped());
        }
    }

    private static WstxInputFactory newFactory(int maxAttributes) {
        WstxInputFactory factory = new WstxInputFactory() {
            private final SymbolTable names = new BoundedSymbolTable();

            @Override
            public ReaderConfig createPrivateConfig() {
                return getConfig().createNonShared(names);
            }
        };
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        factory.setProperty(XMLInputFactory.IS_COALESCING, false);
        factory.setProperty(XMLInputFactory2.P_LAZY_PARSING, false);
        factory.setProperty(XMLInputFactory2.P_REPORT_CDATA, true);
        factory.setProperty(WstxInputProperties.P_INPUT_PARSING_MODE, WstxInputProperties.PARSING_MODE_DOCUMENTS);
        factory.setProperty(WstxInputProperties.P_INPUT_BUFFER_LENGTH, 16_000);
        factory.setProperty(WstxInputProperties.P_MIN_TEXT_SEGMENT, 4000);
        // This class checks depth and lengths itself, so that the message can name the option. The parser checks the
        // number of attributes only when it grows its table. That stops a flood of them, and this class checks the
        // exact count.
        factory.setProperty(WstxInputProperties.P_MAX_ELEMENT_DEPTH, Integer.MAX_VALUE);
        factory.setProperty(WstxInputProperties.P_MAX_ATTRIBUTE_SIZE, Integer.MAX_VALUE);
        factory.setProperty(WstxInputProperties.P_MAX_ATTRIBUTES_PER_ELEMENT, maxAttributes);
        return factory;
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
            throw malformed(e, currentLine());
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
        return (long) stax.getLocation().getLineNumber() + limiter.linesDropped();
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
            while (stax.hasNext()) {
                int event = stax.next();
                if (isReported(event, limiter.endToken())) {
                    return event;
                }
            }
            return XMLStreamConstants.END_DOCUMENT;
        } catch (XMLStreamException e) {
            throw malformed(e, currentLine());
        } catch (Failure failure) {
            throw failure.atLine(currentLine() + limiter.linesDropped());
        }
    }

    private boolean isReported(int event, boolean mayBeTooLong) {
        switch (event) {
            case XMLStreamConstants.START_ELEMENT -> {
                textLength = 0;
                if (++depth > limits.maxDepth()) {
                    throw Limits.exceeded("Elements nest deeper than", "maxDepth", limits.maxDepth());
                }
                if (stax.getAttributeCount() + stax.getNamespaceCount() > limits.maxAttributes()) {
                    throw tooManyAttributes();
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
            }
            case XMLStreamConstants.CHARACTERS, XMLStreamConstants.CDATA -> {
                textLength += stax.getTextLength();
                limits.checkValueLength(textLength);
            }
            case XMLStreamConstants.COMMENT -> limits.checkValueLength(stax.getTextLength());
            case XMLStreamConstants.PROCESSING_INSTRUCTION ->
                limits.checkValueLength(stax.getPIData().length());
            default -> {
                return false;
            }
        }
        return true;
    }

    private long currentLine() {
        return stax.getLocationInfo().getCurrentLocation().getLineNumber();
    }

    private Failure tooManyAttributes() {
        return Limits.exceeded("An element has more attributes than", "maxAttributes", limits.maxAttributes());
    }

    private Failure malformed(XMLStreamException e, long fallbackLine) {
        if (limiter.isBlank()) {
            return Failure.data("The input is empty. Send an XML document.").atLine(1);
        }
        Location location = e.getLocation();
        long line = (location != null ? location.getLineNumber() : fallbackLine) + limiter.linesDropped();
        String report = String.valueOf(e.getMessage()).lines().findFirst().orElse("");
        if (report.startsWith("Attribute limit")) {
            return tooManyAttributes().atLine(line);
        }
        String remedy = report.contains("Undeclared general entity")
                ? "No DTD is read, so write the text itself or a character reference in place of the entity."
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
