package io.sqlxml.internal.bcp;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.BlockInputStream;
import io.sqlxml.internal.io.DecodingReader;
import io.sqlxml.internal.io.Input;
import io.sqlxml.internal.value.BadValueException;
import java.io.ByteArrayInputStream;

/**
 * Re-encodes a message body that was a Java string, and so arrives as UTF-8, into the encoding of the format's fields.
 * This is needed because fixed field lengths count bytes in that encoding.
 */
final class ReencodingStream extends BlockInputStream {
    private final DecodingReader text;
    private final FieldEncoding encoding;
    private final char[] chars = new char[4096];
    private ByteArrayInputStream ready = new ByteArrayInputStream(new byte[0]);

    ReencodingStream(Input input, FieldEncoding encoding) {
        this.text = new DecodingReader(input);
        this.encoding = encoding;
    }

    @Override
    public int read(byte[] into, int offset, int length) {
        while (ready.available() == 0) {
            int count = text.read(chars, 0, chars.length);
            if (count < 0) {
                return -1;
            }
            try {
                ready = new ByteArrayInputStream(encoding.encode(new String(chars, 0, count)));
            } catch (BadValueException bad) {
                throw Failure.data("The body is a string, and the format needs " + bad.expected() + ". " + bad.remedy())
                        .fatal();
            }
        }
        return ready.read(into, offset, length);
    }
}
