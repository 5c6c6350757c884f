package io.sqlxml.internal.load;

import io.sqlxml.internal.io.Input;
import io.sqlxml.internal.load.text.XmlCopier;
import io.sqlxml.internal.mapping.Mapping;
import io.sqlxml.internal.mapping.NodeRole;
import io.sqlxml.internal.xml.ParseSettings;
import io.sqlxml.internal.xml.XmlReader;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.xml.namespace.QName;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/**
 * Finds the nodes of a sample document that a load would ignore or send to an overflow column. It matches nodes as a
 * load does, but needs no database.
 */
public final class UnconsumedNodes {
    private static final int MAX_PATHS = 1000;

    /**
     * An open element inside a record.
     *
     * @param indexed its node, or null if it is skipped or is an inline element of a value
     * @param keepsText whether a column takes the text inside it
     */
    private record Ancestor(
            String path,
            @Nullable IndexedNode indexed,
            @Nullable QName type,
            boolean keepsText,
            boolean skipped) {}

    private final OutsideRecords outside;
    private final Deque<Ancestor> open = new ArrayDeque<>();
    private final Deque<String> outerPaths = new ArrayDeque<>(List.of(""));
    private final Map<String, Long> counts = new LinkedHashMap<>();

    private UnconsumedNodes(Mapping mapping) {
        outside = new OutsideRecords(new MappingIndex(mapping));
    }

    /** Returns the path of each unconsumed node with its number of occurrences, in order of first occurrence. */
    public static Map<String, Long> in(Mapping mapping, Input document, ParseSettings settings) {
        UnconsumedNodes search = new UnconsumedNodes(mapping);
        XmlDocuments.forEach(document, settings, search::read, search::count);
        return search.counts;
    }

    private void read(XmlReader xml) {
        XMLStreamReader event = xml.event();
        boolean textCounted = false;
        for (int type; (type = xml.next()) != XMLStreamConstants.END_DOCUMENT; ) {
            if (type == XMLStreamConstants.START_ELEMENT && open.isEmpty()) {
                startOutside(event);
            } else if (type == XMLStreamConstants.START_ELEMENT) {
                open.push(startInside(open.element(), event));
            } else if (type == XMLStreamConstants.END_ELEMENT && open.poll() == null) {
                outside.end(event);
                outerPaths.pop();
            }
            if (type == XMLStreamConstants.CHARACTERS || type == XMLStreamConstants.CDATA) {
                textCounted = textCounted || text(event);
            } else if (type == XMLStreamConstants.START_ELEMENT || type == XMLStreamConstants.END_ELEMENT) {
                textCounted = false;
            }
            if (open.isEmpty()) {
                xml.restartEntityCount();
            }
        }
    }

    private void startOutside(XMLStreamReader tag) {
        String path = (outerPaths.size() == 1 ? "" : outerPaths.element() + "/") + tag.getName();
        boolean alreadyCounted = outside.isPassingOver();
        IndexedNode match = outside.start(tag);
        if (match != null && OutsideRecords.startsRecord(match)) {
            open.push(enter(path, match, false, tag));
            return;
        }
        outerPaths.push(path);
        if (match != null && match.role != NodeRole.UNMAPPED) {
            countAttributes(path, null, null, tag);
        } else if (!alreadyCounted) {
            count(path);
        }
    }

    private Ancestor startInside(Ancestor parent, XMLStreamReader tag) {
        if (parent.skipped) {
            return parent;
        }
        String path = parent.path + "/" + tag.getName();
        IndexedNode indexed = parent.indexed == null ? null : parent.indexed.children.findElement(tag, parent.type);
        if (indexed == null && parent.keepsText) {
            countAttributes(path, null, null, tag);
            return new Ancestor(path, null, null, true, false);
        } else if (indexed == null || indexed.role == NodeRole.UNMAPPED || indexed.makesNoRecord) {
            count(path);
            return new Ancestor(path, null, null, false, true);
        }
        return enter(path, indexed, parent.keepsText, tag);
    }

    private Ancestor enter(String path, IndexedNode indexed, boolean inText, XMLStreamReader tag) {
        QName type = indexed.instanceType(tag);
        countAttributes(path, indexed, type, tag);
        return new Ancestor(path, indexed, type, inText || indexed.node.field() != null, indexed.holdsMarkup);
    }

    private void countAttributes(String path, @Nullable IndexedNode owner, @Nullable QName type, XMLStreamReader tag) {
        for (int i = 0; i < tag.getAttributeCount(); i++) {
            IndexedNode attribute = owner == null ? null : owner.attributes.findAttribute(tag, i, type);
            if ((attribute == null || attribute.role == NodeRole.UNMAPPED || attribute.makesNoRecord)
                    && !XmlCopier.isInstanceAttribute(tag, i)) {
                count(path + "/@" + tag.getAttributeName(i));
            }
        }
    }

    private boolean text(XMLStreamReader event) {
        Ancestor parent = open.peek();
        if ((parent == null ? outside.isPassingOver() : parent.skipped || parent.keepsText) || event.isWhiteSpace()) {
            return false;
        }
        count((parent == null ? outerPaths.element() : parent.path) + "/text()");
        return true;
    }

    private void count(String path) {
        counts.merge(counts.size() < MAX_PATHS || counts.containsKey(path) ? path : "(further paths)", 1L, Long::sum);
    }
}
