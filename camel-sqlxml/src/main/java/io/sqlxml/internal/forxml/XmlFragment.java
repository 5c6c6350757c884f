package io.sqlxml.internal.forxml;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sqlxml.internal.io.Limits;
import io.sqlxml.internal.io.Utf8Collector;
import io.sqlxml.internal.xml.IllegalCharacters;
import io.sqlxml.internal.xml.XmlWriter;

/**
 * A value of type xml that is known to be well formed, such as the result of a FOR XML subquery. It writes itself to
 * the output, so it does not have to be held in memory as a string.
 */
@FunctionalInterface
public interface XmlFragment {
    void writeTo(XmlWriter xml);

    /** Returns the fragment as a string, which is subject to {@code maxValueLength} like any other value. */
    default String markup(IllegalCharacters illegal, Limits limits) {
        Utf8Collector text = new Utf8Collector(limits::checkValueLength);
        XmlWriter xml = new XmlWriter(text, illegal, UTF_8);
        writeTo(xml);
        xml.flush();
        return text.take();
    }
}
