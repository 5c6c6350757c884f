package io.sqlxml.internal.load;

import io.sqlxml.internal.io.Limits;
import io.sqlxml.internal.xml.XmlWriter;
import java.util.LinkedHashMap;
import java.util.Map;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;

/** Gathers what the mapping does not consume inside one element, to be stored within that element's tags. */
final class OverflowCollector {
    private final QName element;
    private final Limits limits;
    private final Map<QName, String> attributes = new LinkedHashMap<>();
    private long attributeLength;
    private @Nullable MarkupCollector content;

    OverflowCollector(QName element, Limits limits) {
        this.element = element;
        this.limits = limits;
    }

    /** Attributes of mapped descendants come here too; of two with one name the first stays. */
    void attribute(QName name, String value) {
        if (attributes.putIfAbsent(name, value) == null) {
            attributeLength += name.getLocalPart().length() + value.length();
            limits.checkValueLength(attributeLength);
        }
    }

    /** Where unconsumed elements and text go. It stands inside the element, so that they know its default namespace. */
    XmlCopier content() {
        if (content == null) {
            content = new MarkupCollector(limits);
            content.copier.start(element);
        }
        return content.copier;
    }

    /** Null if everything was consumed. */
    @Nullable
    String finish() {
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

    /** Attributes of different elements may use one prefix for different namespaces. */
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
