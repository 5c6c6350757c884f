package io.sqlxml.internal.load;

import io.sqlxml.internal.mapping.MappingNode;
import io.sqlxml.internal.mapping.NodeRole;
import java.util.List;
import java.util.Objects;
import javax.xml.XMLConstants;
import javax.xml.namespace.QName;
import javax.xml.stream.XMLStreamReader;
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
    final boolean holdsMixedText;
    final boolean isInline;
    final boolean keepsFirstValue;
    final boolean makesNoRecord;
    final boolean isDerived;
    final boolean sharesItsColumn;
    private final boolean hasDerivedTypes;
    final NameIndex attributes = new NameIndex(/* heedsTypes= */ true);
    final NameIndex children = new NameIndex(/* heedsTypes= */ true);

    IndexedNode(int id, MappingNode node, boolean sharesItsColumn) {
        this.id = id;
        this.node = node;
        this.role = node.role();
        this.holdsMarkup = node.holdsMarkup();
        this.holdsMixedText = node.holdsMixedText();
        this.isInline = node.isInline();
        this.keepsFirstValue = node.keepsFirstValue();
        this.makesNoRecord = node.makesNoRecord();
        this.isDerived = !node.derivedTypes().isEmpty();
        this.sharesItsColumn = sharesItsColumn;
        this.hasDerivedTypes = node.instanceTypes().size() > 1;
    }

    /** Whether the node can occur in an element whose {@code xsi:type} names that type. */
    boolean existsUnder(@Nullable QName parentType) {
        return !isDerived || (parentType != null && node.derivedTypes().contains(parentType));
    }

    /**
     * The type that the tag's {@code xsi:type} names, or null if it has none or that makes no difference. Documents often
     * get the prefix wrong, so a local name is enough where only one type has it.
     */
    @Nullable
    QName instanceType(XMLStreamReader tag) {
        String written =
                hasDerivedTypes ? tag.getAttributeValue(XMLConstants.W3C_XML_SCHEMA_INSTANCE_NS_URI, "type") : null;
        if (written == null) {
            return null;
        }
        String name = written.strip();
        int colon = name.indexOf(':');
        String namespace = tag.getNamespaceURI(name.substring(0, Math.max(0, colon)));
        QName type = new QName(Objects.requireNonNullElse(namespace, ""), name.substring(colon + 1));
        List<QName> namesakes = node.instanceTypes().stream()
                .filter(known -> known.getLocalPart().equals(type.getLocalPart()))
                .toList();
        return namesakes.size() == 1 ? namesakes.get(0) : type;
    }
}
