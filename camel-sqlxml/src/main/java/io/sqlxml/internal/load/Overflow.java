package io.sqlxml.internal.load;

import io.sqlxml.internal.io.Limits;
import io.sqlxml.internal.xml.XmlWriter;
import java.util.LinkedHashMap;
import java.util.Map;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;

/** Gathers what the mapping does not consume inside one element, to be stored within that element's tags. */
final class Overflow {
    private final QName element;
    private final Limits limits;
    private final Map<QName, String> attributes = new LinkedHashMap<>();
    private long attributeLength;
    private @Nullable MarkupValue content;

    Overflow(QName element, Limits limits) {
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
    Markup content() {
        if (content == null) {
            content = new MarkupValue(limits);
            content.markup.start(element);
        }
        return content.markup;
    }

    /** Null if everything was consumed. */
    @Nullable
    String finish() {
        if (attributes.isEmpty()) {
            return content == null ? null : content.finish();
        }
        MarkupValue whole = new MarkupValue(limits);
        whole.markup.start(element);
        attributes.forEach((name, value) -> whole.markup.attribute(withFreePrefix(name, whole.markup.out), value));
        if (content != null) {
            String wrapped = content.finish();
            whole.markup.out.markup(wrapped.substring(wrapped.indexOf('>') + 1, wrapped.lastIndexOf('<')));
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
