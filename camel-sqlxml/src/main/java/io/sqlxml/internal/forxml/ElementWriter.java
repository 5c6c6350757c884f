package io.sqlxml.internal.forxml;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.xml.XmlWriter;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Writes elements and attributes for a {@link ModeWriter}. It wraps an {@link XmlWriter}, and adds the query's
 * namespace declarations to each top-level element.
 */
final class ElementWriter {
    final XmlWriter xml;

    private final int base;
    private final Map<String, String> declarations;

    /** @param declarations the namespace URIs by attribute name, such as {@code xmlns:a} */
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

    /** Closes elements until only the given number of those started through this writer remain open. */
    void endTo(int open) {
        xml.endTo(base + open);
    }

    /** Whether {@link #start} has already written this namespace declaration on the element just started. */
    boolean hasDeclared(String attribute) {
        return xml.depth() == base + 1 && declarations.containsKey(attribute);
    }

    void attribute(String name, OutputColumn column, Object value) {
        try {
            String text = column.text(value);
            if (declarations.isEmpty() || !hasDeclared(name)) {
                column.describeFaults(xml, true);
                xml.attribute(name, text);
                column.describeFaults(xml, false);
            } else if (!text.equals(declarations.get(name))) {
                xml.reject(column.withColumnName(
                        Failure.data("The element has " + name + " already, with another value. Remove the column.")));
            }
        } catch (Failure failure) {
            throw column.withColumnName(failure);
        }
    }

    /**
     * Writes an element that contains the value. For NULL it writes an {@code xsi:nil} element if {@code nil} is set,
     * and otherwise nothing.
     */
    void element(String name, OutputColumn column, @Nullable Object value, boolean nil) {
        if (value == null && !nil) {
            return;
        }
        try {
            start(name);
        } catch (Failure failure) {
            throw column.withColumnName(failure);
        }
        if (value == null) {
            nil();
        } else {
            column.writeContent(xml, value);
        }
        xml.end();
    }

    void nil() {
        xml.attribute("xsi:nil", "true");
    }
}
