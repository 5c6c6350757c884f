package io.sqlxml.internal.load;

import io.sqlxml.internal.mapping.NodeRole;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import javax.xml.namespace.QName;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/**
 * Follows the elements outside any record, and decides for each whether it starts a record, is stepped into or is passed
 * over whole. It also notes the unknown elements that turn out to hold no record, since nothing of those is loaded.
 */
final class OutsideRecords {
    private static final int MAX_NOTED = 20;

    /** The blocks of a DiffGram or updategram that hold old values, deleted rows or error messages. */
    private static final Set<QName> OLD_ROWS = Set.of(
            new QName("urn:schemas-microsoft-com:xml-diffgram-v1", "before"),
            new QName("urn:schemas-microsoft-com:xml-diffgram-v1", "errors"),
            new QName("urn:schemas-microsoft-com:xml-updategram", "before"));

    /** An open element. Instances are reused, to avoid allocation. */
    private static final class OpenWrapper {
        /** The nearest element, from this one outwards, that the mapping declares as a wrapper. */
        @Nullable
        IndexedNode declared;

        @Nullable
        QName instanceType;

        boolean known;
        boolean passedOver;
        boolean holdsRecords;
        final Set<String> childrenWithoutRecords = new LinkedHashSet<>();
    }

    private final MappingIndex mappingIndex;
    private final List<OpenWrapper> open = new ArrayList<>(List.of(new OpenWrapper()));
    private final Set<String> withoutRecords = new LinkedHashSet<>();
    private int depth;

    OutsideRecords(MappingIndex mappingIndex) {
        this.mappingIndex = mappingIndex;
    }

    /** Whether the innermost open element is being passed over. */
    boolean isPassingOver() {
        return open.get(depth).passedOver;
    }

    /**
     * Returns the node that a start tag matches, if any. If that {@linkplain #startsRecord starts a record}, the caller
     * reads to its end. Otherwise it passes the end tag to {@link #end}.
     */
    @Nullable
    IndexedNode start(XMLStreamReader tag) {
        OpenWrapper parent = open.get(depth);
        IndexedNode match =
                parent.passedOver ? null : mappingIndex.findStart(parent.declared, parent.instanceType, tag);
        if (startsRecord(match)) {
            parent.holdsRecords = true;
            return match;
        }
        if (++depth == open.size()) {
            open.add(new OpenWrapper());
        }
        OpenWrapper element = open.get(depth);
        boolean wraps = match != null && match.role == NodeRole.WRAPPER;
        element.declared = wraps ? match : parent.declared;
        element.instanceType = match != null && wraps ? match.instanceType(tag) : parent.instanceType;
        element.holdsRecords = false;
        element.childrenWithoutRecords.clear();
        // Mappings mark a document's root as not mapped to say that it has no table, and not to load nothing.
        boolean isRoot = depth == 1 && match != null && match.node.siblings().isEmpty();
        element.passedOver = parent.passedOver
                || (match != null ? match.role == NodeRole.UNMAPPED && !isRoot : OLD_ROWS.contains(tag.getName()));
        element.known = match != null || element.passedOver;
        // The rows inside a declared element whose fixed attribute has an unknown value would land in the wrong table.
        element.passedOver |= match == null && mappingIndex.tellsApart(parent.declared, tag.getName());
        return match;
    }

    static boolean startsRecord(@Nullable IndexedNode match) {
        return match != null && match.role == NodeRole.ROW && !match.makesNoRecord;
    }

    void end(XMLStreamReader tag) {
        OpenWrapper element = open.get(depth--);
        OpenWrapper parent = open.get(depth);
        parent.holdsRecords |= element.holdsRecords;
        if (element.holdsRecords || element.known) {
            element.childrenWithoutRecords.forEach(name -> note(withoutRecords, tag.getLocalName() + "/" + name));
        } else {
            note(depth == 0 ? withoutRecords : parent.childrenWithoutRecords, tag.getLocalName());
        }
    }

    private static void note(Set<String> names, String name) {
        if (names.size() < MAX_NOTED && name.length() < 200) {
            names.add(name);
        }
    }

    /** The first few outermost elements that are unknown and hold no record, each after the name of its parent. */
    Set<String> withoutRecords() {
        return withoutRecords;
    }
}
