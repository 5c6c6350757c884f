package io.sqlxml.internal.forxml;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.xml.XmlWriter;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Where a layout writes: a writer, and the namespaces that each of the top elements has to declare. */
final class ElementWriter {
    final XmlWriter xml;

    private final int base;
    private final Map<String, String> declarations;

    /** @param declarations URIs by attribute name */
    ElementWriter(XmlWriter xml, Map<String, String> declarations) {
        this.xml = xml;
        this.base = xml.depth();
        this.declarations = declarations;
    }

    void start(String name) {
        xml.start(name);
        if (!declarations.isEmpty() && xml.depth() == base + 1) {
            declarations.forEach(xml::attribute);
        }
    }

    /** Ends elements until that many of the layout's are open. */
    void endTo(int open) {
        xml.endTo(base + open);
    }

    /** Whether the element just started has this attribute from {@link #start}. */
    boolean hasDeclared(String attribute) {
        return xml.depth() == base + 1 && declarations.containsKey(attribute);
    }

    void attribute(String name, OutputColumn cell, Object value) {
        try {
            String text = cell.text(value);
            if (declarations.isEmpty() || !hasDeclared(name)) {
                xml.attribute(name, text);
            } else if (!text.equals(declarations.get(name))) {
                throw Failure.data("The element has " + name + " already, with another value. Remove the column.");
            }
        } catch (Failure failure) {
            throw cell.named(failure);
        }
    }

    /** Writes an element that holds the value. NULL writes a nil element if asked for, and otherwise nothing. */
    void element(String name, OutputColumn cell, @Nullable Object value, boolean nil) {
        if (value == null && !nil) {
            return;
        }
        try {
            start(name);
        } catch (Failure failure) {
            throw cell.named(failure);
        }
        if (value == null) {
            nil();
        } else {
            cell.writeContent(xml, value);
        }
        xml.end();
    }

    void nil() {
        xml.attribute("xsi:nil", "true");
    }
}
