package io.sqlxml.internal.forxml;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sqlxml.internal.io.Limits;
import io.sqlxml.internal.xml.IllegalCharacters;
import io.sqlxml.internal.xml.XmlWriter;
import java.io.ByteArrayOutputStream;

/** An xml-typed value that is sound already and writes itself, so that it need not be held as a string. */
@FunctionalInterface
public interface XmlFragment {
    void writeTo(XmlWriter xml);

    /** The nodes as one string, which like any other value has a limit to its length. */
    default String markup(IllegalCharacters illegal, Limits limits) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream() {
            @Override
            public synchronized void write(byte[] more, int offset, int length) {
                limits.checkValueLength((long) count + length);
                super.write(more, offset, length);
            }
        };
        XmlWriter xml = new XmlWriter(bytes, illegal, UTF_8);
        writeTo(xml);
        xml.flush();
        return bytes.toString(UTF_8);
    }
}
