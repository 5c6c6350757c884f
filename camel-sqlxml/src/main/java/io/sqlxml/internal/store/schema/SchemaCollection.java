package io.sqlxml.internal.store.schema;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.store.tree.XmlNode;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import javax.xml.XMLConstants;
import javax.xml.namespace.QName;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.validation.Schema;
import javax.xml.validation.ValidatorHandler;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.DefaultHandler;

/** A compiled XML schema collection, which validates the values of typed xml columns. Immutable. */
public final class SchemaCollection {
    private final String name;
    private final List<String> texts;
    private final Set<QName> elements = new HashSet<>();
    private final Schema schema;
    private final boolean lax;

    /**
     * Compiles the texts, each of which holds one or more schemas. An error in them is thrown as a definition failure.
     */
    public SchemaCollection(String name, List<String> texts) {
        this.name = name;
        this.texts = List.copyOf(texts);
        String refusal = "The XML schema collection " + name + " cannot take this schema. ";
        try {
            List<SchemaDocument> documents = texts.stream()
                    .flatMap(text -> SchemaDocument.read(text).stream())
                    .toList();
            documents.forEach(document -> elements.addAll(document.elements().keySet()));
            lax = documents.stream().anyMatch(SchemaDocument::isLax);
            schema = new SchemaCompiler(documents).compile();
        } catch (Failure e) {
            throw Failure.definition(refusal + e.getMessage());
        } catch (SAXException | ParserConfigurationException e) {
            throw Failure.definition(refusal + e.getMessage()).causedBy(e);
        }
    }

    /** Returns this collection with more schemas. They may add components, but not change existing ones. */
    public SchemaCollection plus(String text) {
        SchemaCollection grown = new SchemaCollection(
                name, Stream.concat(texts.stream(), Stream.of(text)).toList());
        for (SchemaDocument document : SchemaDocument.read(text)) {
            document.elements().forEach((element, head) -> {
                if (head.isPresent() && elements.contains(head.get())) {
                    throw Failure.definition(
                            "The element " + element.getLocalPart() + " cannot join the substitution group of "
                                    + head.get().getLocalPart() + ", which the XML schema collection " + name
                                    + " has already. Give the new format a namespace of its own.");
                }
            });
        }
        return grown;
    }

    /** Whether adding schemas could make a valid value invalid, as it can where content is validated laxly. */
    public boolean isLax() {
        return lax;
    }

    /** Throws a data failure if the value is invalid. With {@code document}, it must also be a single element. */
    public void validate(XmlNode value, boolean document) {
        List<XmlNode> tops = value.elements();
        boolean text = value.children().stream().anyMatch(child -> child.is(XmlNode.NodeType.TEXT));
        if (document && (tops.size() != 1 || text)) {
            throw Failure.data("DOCUMENT takes exactly one top-level element and no top-level text, but the XML has "
                    + (tops.size() != 1 ? tops.size() + " top-level elements" : "top-level text")
                    + ". Correct it, or declare the column with CONTENT " + name + ".");
        }
        tops.forEach(this::validate);
    }

    private void validate(XmlNode top) {
        List<String> faults = new ArrayList<>();
        try {
            ValidatorHandler validator = schema.newValidatorHandler();
            validator.setProperty(XMLConstants.ACCESS_EXTERNAL_SCHEMA, "");
            validator.setProperty(SchemaCompiler.LOCALE, Locale.ROOT);
            validator.setErrorHandler(new DefaultHandler() {
                /** Stops at the second error, since a bad value causes two and only the second names the node. */
                @Override
                public void error(SAXParseException e) throws SAXException {
                    if (!faults.isEmpty()) {
                        throw e;
                    }
                    faults.add(e.getMessage());
                }
            });
            top.sendAsDocument(validator);
        } catch (SAXException e) {
            faults.add(e.getMessage());
        }
        // The validator accepts an undeclared element if it has xsi:type, so that is checked here.
        if (faults.isEmpty() && !elements.contains(top.name())) {
            faults.add("It has no global declaration.");
        }
        if (!faults.isEmpty()) {
            throw Failure.data("The element " + top.writtenName() + " is not valid for the XML schema collection "
                    + name + ": " + Failure.sensitive(String.join(" ", faults)) + " Correct the XML.");
        }
    }
}
