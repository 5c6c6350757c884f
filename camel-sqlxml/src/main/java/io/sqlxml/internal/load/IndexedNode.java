package io.sqlxml.internal.load;

import io.sqlxml.internal.mapping.MappingNode;
import io.sqlxml.internal.mapping.NodeRole;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;

/**
 * A mapping node whose attributes and children can be looked up by name. It does not change once {@link MappingIndex}
 * has built it.
 */
final class IndexedNode {
    final int id;
    final MappingNode node;
    final NodeRole role;
    final boolean holdsMarkup;
    final boolean makesNoRecord;
    final NameIndex attributes = new NameIndex();
    final NameIndex children = new NameIndex();

    IndexedNode(int id, MappingNode node) {
        this.id = id;
        this.node = node;
        this.role = node.role();
        this.holdsMarkup = node.holdsMarkup();
        this.makesNoRecord = node.makesNoRecord();
    }

    /** Finds nodes by namespace and local name, without allocating. Of two nodes with the same name, the first wins. */
    static final class NameIndex {
        private record IndexEntry(
                String namespace,
                IndexedNode indexed,
                @Nullable IndexEntry next) {}

        private final Map<String, IndexEntry> byLocalName = new HashMap<>();
        private final List<IndexedNode> all = new ArrayList<>();

        void add(IndexedNode indexed) {
            QName name = indexed.node.name();
            if (find(name.getNamespaceURI(), name.getLocalPart()) == null) {
                String local = name.getLocalPart().intern();
                byLocalName.put(
                        local, new IndexEntry(name.getNamespaceURI().intern(), indexed, byLocalName.get(local)));
                all.add(indexed);
            }
        }

        @Nullable
        IndexedNode find(@Nullable String namespace, String localName) {
            String wanted = namespace == null ? "" : namespace;
            for (IndexEntry entry = byLocalName.get(localName); entry != null; entry = entry.next) {
                if (entry.namespace.equals(wanted)) {
                    return entry.indexed;
                }
            }
            return null;
        }

        List<IndexedNode> all() {
            return all;
        }
    }
}
