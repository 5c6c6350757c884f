package io.sqlxml.internal.load.text;

import io.sqlxml.internal.io.Limits;
import io.sqlxml.internal.xml.XmlWriter;
import java.util.LinkedHashMap;
import java.util.Map;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;

/**
 * Collects the value of an {@code sql:overflow-field}: the attributes, elements and text inside one element that the
 * mapping does not consume. They are stored wrapped in that element's own tags.
 */
public final class OverflowCollector {
    private final QName element;
    private final Limits limits;
    private final Map<QName, String> attributes = new LinkedHashMap<>();
    private long attributeLength;
    private @Nullable MarkupCollector content;

    public OverflowCollector(QName element, Limits limits) {
        this.element = element;
        this.limits = limits;
    }

    /**
     * Adds an attribute of the element or of a mapped descendant, and returns whether it is kept. Of two with the same
     * name, only the first is.
     */
    public boolean attribute(QName name, String value) {
        if (attributes.putIfAbsent(name, value) != null) {
            return false;
        }
        attributeLength += name.getLocalPart().length() + value.length();
        limits.checkValueLength(attributeLength);
        return true;
    }

    /**
     * Returns the copier for unconsumed elements and text. The element's start tag has already been written to it, so
     * that the content does not declare the same default namespace again.
     */
    public XmlCopier content() {
        if (content == null) {
            content = new MarkupCollector(limits);
            content.copier.start(element);
        }
        return content.copier;
    }

    /** Returns the overflow as XML, or null if everything was consumed. */
    public @Nullable String finish() {
        if (attributes.isEmpty()) {
            return content == null ? null : content.finish();
        }
        MarkupCollector whole = new MarkupCollector(limits);
        whole.copier.start(element);
        attributes.forEach((name, value) -> whole.copier.attribute(withFreePrefix(name, whole.copier.out), value));
        if (content != null) {
            String wrapped = content.finish();
            whole.copier.out.markup(wrapped.substring(wrapped.indexOf('>') + 1, wrapped.lastIndexOf('<')));
        }
        return whole.finish();
    }

    /** Changes the prefix if it is taken, since attributes from different elements may bind it differently. */
    private static QName withFreePrefix(QName name, XmlWriter out) {
        String prefix = name.getPrefix();
        while (!prefix.isEmpty()
                && !out.namespace(prefix).isEmpty()
                && !out.namespace(prefix).equals(name.getNamespaceURI())) {
            prefix += "_";
        }
        return new QName(name.getNamespaceURI(), name.getLocalPart(), prefix);
    }
}
