package io.sqlxml.internal.load;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.io.Input;
import io.sqlxml.internal.mapping.Mapping;
import io.sqlxml.internal.mapping.NodeRole;
import io.sqlxml.internal.xml.XmlReader;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/**
 * Finds the nodes of a sample document that a load would ignore or send to an overflow column. It matches nodes as a
 * load does, but needs no database.
 */
public final class UnconsumedNodes {
    private static final int MAX_PATHS = 1000;

    /** An open element. {@code indexed} is the node that it matched or, failing that, the nearest matched ancestor. */
    private record Ancestor(String path, @Nullable IndexedNode indexed, boolean inRecord, boolean skipped) {}

    private final MappingIndex mappingIndex;
    private final XMLStreamReader event;
    private final Map<String, Long> counts = new LinkedHashMap<>();

    private UnconsumedNodes(Mapping mapping, XmlReader xml) {
        this.mappingIndex = new MappingIndex(mapping);
        this.event = xml.event();
    }

    /** Returns the path of each unconsumed node with its number of occurrences, in order of first occurrence. */
    public static Map<String, Long> in(Mapping mapping, Input document) {
        try (XmlReader xml = new XmlReader(document)) {
            UnconsumedNodes search = new UnconsumedNodes(mapping, xml);
            Deque<Ancestor> open = new ArrayDeque<>(List.of(new Ancestor("", null, false, false)));
            boolean textCounted = false;
            for (int type; (type = xml.next()) != XMLStreamConstants.END_DOCUMENT; ) {
                if (type == XMLStreamConstants.START_ELEMENT) {
                    open.push(search.start(open.element()));
                    textCounted = false;
                } else if (type == XMLStreamConstants.END_ELEMENT) {
                    open.pop();
                    textCounted = false;
                } else if (type == XMLStreamConstants.CHARACTERS || type == XMLStreamConstants.CDATA) {
                    textCounted = textCounted || search.text(open.element());
                }
            }
            return search.counts;
        }
    }

    private Ancestor start(Ancestor parent) {
        if (parent.skipped) {
            return parent;
        }
        String path = (parent.path.isEmpty() ? "" : parent.path + "/") + event.getName();
        IndexedNode indexed = parent.inRecord
                ? requireNonNull(parent.indexed).children.find(event.getNamespaceURI(), event.getLocalName())
                : mappingIndex.findStart(parent.indexed, event.getNamespaceURI(), event.getLocalName());
        if (indexed == null || indexed.role == NodeRole.UNMAPPED) {
            count(path);
            return new Ancestor(path, parent.indexed, parent.inRecord, parent.inRecord);
        }
        boolean inRecord = parent.inRecord || indexed.role == NodeRole.ROW;
        for (int i = 0; i < event.getAttributeCount(); i++) {
            IndexedNode attribute =
                    indexed.attributes.find(event.getAttributeNamespace(i), event.getAttributeLocalName(i));
            if ((attribute == null || attribute.role == NodeRole.UNMAPPED || !inRecord)
                    && !XmlCopier.isInstanceAttribute(event, i)) {
                count(path + "/@" + event.getAttributeName(i));
            }
        }
        return new Ancestor(path, indexed, inRecord, inRecord && (indexed.holdsMarkup || indexed.makesNoRecord));
    }

    private boolean text(Ancestor parent) {
        boolean consumed = parent.skipped
                || (parent.inRecord && requireNonNull(parent.indexed).node.field() != null);
        if (consumed || event.isWhiteSpace()) {
            return false;
        }
        count(parent.path + "/text()");
        return true;
    }

    private void count(String path) {
        counts.merge(counts.size() < MAX_PATHS || counts.containsKey(path) ? path : "(further paths)", 1L, Long::sum);
    }
}
