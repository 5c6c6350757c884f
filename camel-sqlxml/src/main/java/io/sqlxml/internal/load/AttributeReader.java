package io.sqlxml.internal.load;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.load.OmittedContent.DocumentPath;
import io.sqlxml.internal.load.OmittedContent.OmissionCause;
import io.sqlxml.internal.load.text.XmlCopier;
import io.sqlxml.internal.mapping.NodeRole;
import io.sqlxml.internal.xml.XmlReader;
import java.util.Set;
import javax.xml.XMLConstants;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/** Stores the attributes of the current start tag, for a {@link RecordReader}. */
final class AttributeReader {
    /** Attributes in these namespaces describe the document and are not data, so leaving them out is not counted. */
    private static final Set<String> BOOKKEEPING = Set.of(
            XMLConstants.W3C_XML_SCHEMA_INSTANCE_NS_URI,
            "urn:schemas-microsoft-com:xml-diffgram-v1",
            "urn:schemas-microsoft-com:xml-msdata");

    private final LoadContext context;
    private final XmlReader xml;
    private final XMLStreamReader event;
    private final NameMismatchDetector mismatches;

    AttributeReader(LoadContext context, XmlReader xml, NameMismatchDetector mismatches) {
        this.context = context;
        this.xml = xml;
        this.event = xml.event();
        this.mismatches = mismatches;
    }

    void read(OpenElement element) {
        NameIndex declared = element.plan.indexed().attributes;
        boolean hasRows = false;
        for (int i = 0, count = event.getAttributeCount(); i < count; i++) {
            IndexedNode indexed = declared.findAttribute(event, i, element.instanceType);
            if (indexed == null || indexed.role == NodeRole.UNMAPPED) {
                unconsumed(element, i, indexed == null);
            } else if (indexed.makesNoRecord) {
                omit(element.pathIn(context.omitted), i, OmissionCause.REFERENCE);
            } else if (indexed.role == NodeRole.ROW) {
                hasRows = true;
            } else {
                storeColumn(indexed, element, i);
            }
        }
        for (IndexedNode indexed : element.plan.defaults()) {
            ColumnConverter converter = context.nodes[indexed.id].converter();
            if (converter != null
                    && indexed.existsUnder(element.instanceType)
                    && !element.record().isFilled(converter)
                    && valueOf(indexed) == null) {
                store(indexed, element, requireNonNull(indexed.node.defaultValue()));
            }
        }
        // Attributes that map to rows come last, so that a key in another attribute never counts as a late key.
        for (int i = 0; hasRows && i < event.getAttributeCount(); i++) {
            IndexedNode indexed = declared.findAttribute(event, i, element.instanceType);
            if (indexed != null && indexed.role == NodeRole.ROW && !indexed.makesNoRecord) {
                store(indexed, element, event.getAttributeValue(i));
            }
        }
    }

    private void storeColumn(IndexedNode indexed, OpenElement element, int index) {
        ColumnConverter converter = context.nodes[indexed.id].converter();
        if (converter == null) {
            return;
        }
        if (indexed.keepsFirstValue && element.record().isFilled(converter)) {
            omit(element.pathIn(context.omitted), index, OmissionCause.REPEATED);
        } else if (!converter.numeric
                || indexed.sharesItsColumn
                || !element.record().tryFillNumber(converter, xml.trimmedAttribute(index))) {
            noteNil(element, index);
            store(indexed, element, event.getAttributeValue(index));
        }
    }

    private @Nullable String valueOf(IndexedNode attribute) {
        return event.getAttributeValue(
                attribute.node.name().getNamespaceURI(), attribute.node.name().getLocalPart());
    }

    private void store(IndexedNode indexed, OpenElement element, String value) {
        NodePlan plan = context.nodes[indexed.id];
        try {
            OpenRow record = OpenRow.openAll(context, plan, element.record(), xml);
            if (plan.converter() != null) {
                if (indexed.sharesItsColumn) {
                    record.noteFiller(plan.converter(), element.path() + "/" + indexed.node.step());
                }
                record.fill(plan.converter(), value);
            }
            record.closeAll(plan);
        } catch (Failure failure) {
            throw failure.atPath(element.path() + "/" + indexed.node.step());
        }
    }

    private void unconsumed(OpenElement element, int index, boolean undeclared) {
        if (XmlCopier.isInstanceAttribute(event, index)) {
            noteNil(element, index);
            return;
        }
        boolean overflows = element.overflow != null
                && element.overflow.attribute(event.getAttributeName(index), event.getAttributeValue(index));
        if (undeclared && !overflows) {
            if (mismatches.isActive()) {
                mismatches.unconsumed(event.getAttributeName(index), element.plan.indexed().attributes, xml.line());
            }
            omit(element.pathIn(context.omitted), index, OmissionCause.UNDESCRIBED);
        }
    }

    private void noteNil(OpenElement element, int index) {
        if (event.getAttributeLocalName(index).equals("nil") && XmlCopier.isInstanceAttribute(event, index)) {
            String value = event.getAttributeValue(index).trim();
            element.nil = value.equalsIgnoreCase("true") || value.equals("1");
        }
    }

    /** Counts all attributes of an inline element, of which only the text is stored. */
    void omitAll(DocumentPath owner) {
        for (int i = 0; i < event.getAttributeCount(); i++) {
            omit(owner, i, OmissionCause.UNDESCRIBED);
        }
    }

    private void omit(DocumentPath owner, int index, OmissionCause cause) {
        String namespace = event.getAttributeNamespace(index);
        String name = event.getAttributeLocalName(index);
        if (namespace == null
                || !(BOOKKEEPING.contains(namespace)
                        || (namespace.equals(XMLConstants.XML_NS_URI) && name.equals("space")))) {
            context.omit(owner.attribute(name), cause, xml);
        }
    }
}
