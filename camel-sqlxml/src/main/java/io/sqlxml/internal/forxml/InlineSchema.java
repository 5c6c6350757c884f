package io.sqlxml.internal.forxml;

import io.sqlxml.internal.xml.XmlWriter;

/** A schema that describes a FOR XML result and is written before its rows, for the option XMLDATA or XMLSCHEMA. */
interface InlineSchema {
    /** The default namespace of the rows, which points to the schema. */
    String namespace();

    void writeTo(XmlWriter xml);

    /** Starts an element. The attributes are given as alternating names and values. */
    static void start(XmlWriter xml, String name, String... attributes) {
        xml.start(name);
        for (int i = 0; i < attributes.length; i += 2) {
            xml.attribute(attributes[i], attributes[i + 1]);
        }
    }

    static void empty(XmlWriter xml, String name, String... attributes) {
        start(xml, name, attributes);
        xml.end();
    }
}
