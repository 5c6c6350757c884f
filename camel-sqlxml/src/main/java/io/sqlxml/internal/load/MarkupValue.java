package io.sqlxml.internal.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sqlxml.internal.io.Limits;
import java.io.ByteArrayOutputStream;

/** Markup that is gathered for one column, and so is held to {@code maxValueLength}. */
final class MarkupValue extends ByteArrayOutputStream {
    final Markup markup = new Markup(this);
    private final Limits limits;
    private long characters;

    MarkupValue(Limits limits) {
        this.limits = limits;
    }

    @Override
    public synchronized void write(byte[] bytes, int offset, int length) {
        for (int i = offset; i < offset + length; i++) {
            characters += (bytes[i] & 0xC0) == 0x80 ? 0 : 1;
        }
        limits.checkValueLength(characters);
        super.write(bytes, offset, length);
    }

    /** Ends the open elements, and gives the text. */
    String finish() {
        markup.out.endTo(0);
        markup.out.flush();
        return toString(UTF_8);
    }
}
