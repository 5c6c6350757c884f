package io.sqlxml.internal.store.schema;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.store.tree.NodeSource;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import javax.xml.namespace.QName;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.validation.Schema;
import org.xml.sax.SAXException;

/** A compiled XML schema collection, which validates and types the values of typed xml columns. Immutable. */
public final class SchemaCollection {
    private final String name;
    private final List<String> texts;
    private final Set<QName> elements = new HashSet<>();
    private final Schema schema;
    private final boolean lax;
    private final Declarations declarations;
    private final BuiltInTypes builtInTypes;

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
            declarations = new Declarations(documents);
            builtInTypes = new BuiltInTypes(declarations);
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
    public void validate(NodeSource value, boolean document) {
        ValueValidator validator = new ValueValidator(name, schema, elements);
        value.send(validator);
        validator.finish(document);
    }

    /** Returns the nodes of a value with their types, and with the attributes and text that the schemas supply. */
    public NodeSource typed(NodeSource value) {
        return out -> value.send(new TypeAnnotator(SchemaCompiler.newValidator(schema), builtInTypes, out));
    }

    public Declarations declarations() {
        return declarations;
    }
}
