package io.sqlxml.internal.camel.message;

import java.util.Base64;
import java.util.HexFormat;

/** The text that stands for a binary column in XML. A statement may need either that text or the bytes. */
public record EncodedBinary(String text, boolean hex) {
    /** The bytes, or the text if it is not valid in its encoding. */
    public Object decoded() {
        try {
            return hex ? HexFormat.of().parseHex(text) : Base64.getDecoder().decode(text);
        } catch (IllegalArgumentException notBinary) {
            return text;
        }
    }
}
