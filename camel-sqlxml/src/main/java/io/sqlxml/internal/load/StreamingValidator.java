package io.sqlxml.internal.load;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.TextPieces;
import io.sqlxml.internal.xml.XmlNames;
import io.sqlxml.internal.xml.XmlReader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.xml.namespace.QName;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamReader;
import javax.xml.validation.Schema;
import javax.xml.validation.ValidatorHandler;
import org.jspecify.annotations.Nullable;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.AttributesImpl;
import org.xml.sax.helpers.DefaultHandler;

/**
 * Validates a document against the mapping's XSD while it is being loaded, without a second pass.
 *
 * <p>Each outermost element that the mapping declares is validated as a separate document. If the XSD declares an
 * element only inside wrappers that the document omits, the validator is first sent start tags for those wrappers.
 */
final class StreamingValidator {
    private static final String ID_CHECKS = "http://apache.org/xml/features/validation/id-idref-checking";

    /** The validator keeps every name that it meets, so it is replaced between records once they weigh this much. */
    private static final long RENEW_AT_BYTES = 1 << 20;

    /** Within one outermost element it cannot be replaced, and the load is refused at this weight. */
    private static final long REFUSE_AT_BYTES = 16 << 20;

    private static final int BYTES_PER_NAME = 150;

    private final Schema schema;
    private final Set<String> names = new HashSet<>();
    private long nameBytes;
    private ValidatorHandler validator;
    private final MappingIndex mappingIndex;
    private final XmlReader xml;
    private final XMLStreamReader event;
    private final List<String> errors = new ArrayList<>();

    /** The namespaces in scope at each open element outside a validated one. */
    private final Deque<Map<String, String>> outerScopes = new ArrayDeque<>(List.of(Map.of()));

    /** The depth of the outermost element being validated, or 0 if there is none. */
    private int rootDepth;

    /**
     * Long text is held back until its end has been read. The validator's own buffer doubles as it grows, and would fill
     * the heap before {@code maxValueLength} refuses the text.
     */
    private final List<String> heldText = new ArrayList<>();

    /** The characters since the last tag. */
    private long textLength;

    StreamingValidator(Schema schema, MappingIndex mappingIndex, XmlReader xml) {
        this.mappingIndex = mappingIndex;
        this.xml = xml;
        this.event = xml.event();
        this.schema = schema;
        validator = newValidator();
    }

    private ValidatorHandler newValidator() {
        ValidatorHandler handler = schema.newValidatorHandler();
        handler.setErrorHandler(new DefaultHandler() {
            @Override
            public void error(SAXParseException e) {
                errors.add(String.valueOf(e.getMessage()));
            }
        });
        try {
            // An IDREF may refer to another record, and a table of all IDs would grow with the input.
            handler.setFeature(ID_CHECKS, false);
        } catch (SAXException e) {
            throw new IllegalStateException(e);
        }
        return handler;
    }

    /** Weighs a name, prefix or namespace that the validator is about to be given, and returns it. */
    private String noted(@Nullable String name) {
        String text = text(name);
        if (names.add(text)) {
            nameBytes += BYTES_PER_NAME + 3L * text.length();
            if (nameBytes > REFUSE_AT_BYTES) {
                throw Failure.data("One outermost element has " + names.size() + " different names and namespaces, and"
                                + " the validator has to keep them all in memory. Leave out the option validate.")
                        .atLine(xml.line())
                        .fatal();
            }
        }
        return text;
    }

    /**
     * Validates the current event, and returns the failure, or null if it is valid. It must be called for every event.
     *
     * @param match for a start tag outside a record, the node that it has matched
     */
    @Nullable
    Failure accept(int type, @Nullable IndexedNode match) {
        errors.clear();
        try {
            if (rootDepth > 0) {
                inside(type);
            } else if (type == XMLStreamConstants.START_ELEMENT) {
                outside(match);
            } else if (type == XMLStreamConstants.END_ELEMENT) {
                outerScopes.pop();
            }
        } catch (SAXException e) {
            errors.add(String.valueOf(e.getMessage()));
        }
        return errors.isEmpty()
                ? null
                : Failure.data("The document is not valid. Correct it, or leave out the option validate: "
                                + Failure.sensitive(String.join(" ", errors)))
                        .atLine(xml.line());
    }

    private void outside(@Nullable IndexedNode match) throws SAXException {
        Map<String, String> scope = new HashMap<>(outerScopes.element());
        for (int i = 0; i < event.getNamespaceCount(); i++) {
            scope.put(text(event.getNamespacePrefix(i)), text(event.getNamespaceURI(i)));
        }
        if (match == null) {
            outerScopes.push(scope);
            return;
        }
        rootDepth = xml.depth();
        if (nameBytes > RENEW_AT_BYTES) {
            validator = newValidator();
            names.clear();
            nameBytes = 0;
        }
        validator.startDocument();
        for (Map.Entry<String, String> binding : scope.entrySet()) {
            validator.startPrefixMapping(noted(binding.getKey()), noted(binding.getValue()));
        }
        for (IndexedNode wrapper : mappingIndex.wrappersOf(match)) {
            QName name = wrapper.node.name();
            validator.startElement(
                    name.getNamespaceURI(), name.getLocalPart(), name.getLocalPart(), new AttributesImpl());
        }
        // Ignore errors about the added wrappers, and about the element's position among their children
        // (cvc-complex-type.2.4). The document is not at fault for either.
        errors.clear();
        startElement();
        errors.removeIf(error -> error.startsWith("cvc-complex-type.2.4"));
    }

    private void inside(int type) throws SAXException {
        if (type == XMLStreamConstants.START_ELEMENT) {
            endText();
            for (int i = 0; i < event.getNamespaceCount(); i++) {
                validator.startPrefixMapping(noted(event.getNamespacePrefix(i)), noted(event.getNamespaceURI(i)));
            }
            startElement();
        } else if (type == XMLStreamConstants.END_ELEMENT) {
            endText();
            validator.endElement(
                    text(event.getNamespaceURI()),
                    event.getLocalName(),
                    XmlNames.qualified(event.getPrefix(), event.getLocalName()));
            rootDepth = xml.depth() < rootDepth ? 0 : rootDepth;
        } else if (type == XMLStreamConstants.CHARACTERS || type == XMLStreamConstants.CDATA) {
            textLength += event.getTextLength();
            if (textLength > TextPieces.PIECE) {
                heldText.add(event.getText());
            } else {
                validator.characters(event.getTextCharacters(), event.getTextStart(), event.getTextLength());
            }
        }
    }

    private void endText() throws SAXException {
        for (String piece : heldText) {
            validator.characters(piece.toCharArray(), 0, piece.length());
        }
        heldText.clear();
        textLength = 0;
    }

    private void startElement() throws SAXException {
        AttributesImpl attributes = new AttributesImpl();
        for (int i = 0; i < event.getAttributeCount(); i++) {
            String local = event.getAttributeLocalName(i);
            attributes.addAttribute(
                    text(event.getAttributeNamespace(i)),
                    local,
                    noted(XmlNames.qualified(event.getAttributePrefix(i), local)),
                    "CDATA",
                    event.getAttributeValue(i));
        }
        validator.startElement(
                text(event.getNamespaceURI()),
                event.getLocalName(),
                noted(XmlNames.qualified(event.getPrefix(), event.getLocalName())),
                attributes);
    }

    private static String text(@Nullable String text) {
        return text == null ? "" : text;
    }
}
