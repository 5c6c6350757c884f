package io.sqlxml.internal.store.schema;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.store.tree.NodeHandler;
import io.sqlxml.internal.store.tree.SaxWriter;
import io.sqlxml.internal.store.tree.XmlNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import javax.xml.namespace.QName;
import javax.xml.validation.Schema;
import javax.xml.validation.ValidatorHandler;
import org.jspecify.annotations.Nullable;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.DefaultHandler;

/** Validates each top-level element of one xml value as a document of its own, up to the first invalid one. */
final class ValueValidator implements NodeHandler {
    private final String collection;
    private final Schema schema;
    private final Set<QName> globalElements;
    private final List<String> faults = new ArrayList<>();
    private @Nullable SaxWriter validator;
    private @Nullable XmlNode lastValidated;
    private int depth;
    private long topLevelElements;
    private boolean topLevelText;

    ValueValidator(String collection, Schema schema, Set<QName> globalElements) {
        this.collection = collection;
        this.schema = schema;
        this.globalElements = globalElements;
    }

    @Override
    public void start(XmlNode element) {
        if (depth++ == 0) {
            topLevelElements++;
            if (faults.isEmpty()) {
                lastValidated = element;
                validator = new SaxWriter(newValidator());
            }
        }
        if (validator != null) {
            validator.start(element);
        }
    }

    @Override
    public void leaf(XmlNode node) {
        topLevelText |= depth == 0 && node.is(XmlNode.NodeType.TEXT);
        if (validator != null) {
            validator.leaf(node);
        }
    }

    @Override
    public void end(XmlNode element) {
        depth--;
        if (validator == null) {
            return;
        }
        validator.end(element);
        if (depth == 0) {
            try {
                validator.finish();
            } catch (SAXException e) {
                faults.add(e.getMessage());
            }
            validator = null;
            // The validator accepts an undeclared element if it has xsi:type, so that is checked here.
            if (faults.isEmpty() && !globalElements.contains(element.name())) {
                faults.add("It has no global declaration.");
            }
        }
    }

    private ValidatorHandler newValidator() {
        ValidatorHandler handler = SchemaCompiler.newValidator(schema);
        handler.setErrorHandler(new DefaultHandler() {
            /** Stops at the second error, since a bad value causes two and only the second names the node. */
            @Override
            public void error(SAXParseException e) throws SAXException {
                if (!faults.isEmpty()) {
                    throw e;
                }
                faults.add(e.getMessage());
            }
        });
        return handler;
    }

    /** Throws a data failure if the value was invalid. With {@code document}, it must also be a single element. */
    void finish(boolean document) {
        if (document && (topLevelElements != 1 || topLevelText)) {
            throw Failure.data("DOCUMENT takes exactly one top-level element and no top-level text, but the XML has "
                    + (topLevelElements != 1 ? topLevelElements + " top-level elements" : "top-level text")
                    + ". Correct it, or declare the column with CONTENT " + collection + ".");
        } else if (!faults.isEmpty()) {
            throw Failure.data("The element " + requireNonNull(lastValidated).writtenName()
                    + " is not valid for the XML schema collection " + collection + ": "
                    + Failure.sensitive(String.join(" ", faults)) + " Correct the XML.");
        }
    }
}
