package io.sqlxml.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.Enumeration;
import java.util.function.IntFunction;

/** Input of any size that takes no memory. */
public final class GeneratedInput {
    private GeneratedInput() {}

    /** The head, the pieces from 1 to {@code count}, and the tail. A piece is made only when the reader gets to it. */
    @SuppressWarnings("JdkObsolete") // SequenceInputStream takes nothing else.
    public static InputStream stream(String head, int count, IntFunction<String> piece, String tail) {
        return new SequenceInputStream(new Enumeration<InputStream>() {
            private long next;

            @Override
            public boolean hasMoreElements() {
                return next <= count + 1L;
            }

            @Override
            public InputStream nextElement() {
                String text = next == 0 ? head : next <= count ? piece.apply((int) next) : tail;
                next++;
                return new ByteArrayInputStream(text.getBytes(UTF_8));
            }
        });
    }
}
