package io.sqlxml.internal.camel.message;

import io.sqlxml.internal.error.Failure;
import java.io.BufferedInputStream;
import java.io.FileInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.WeakHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.camel.Exchange;
import org.apache.camel.ExchangePropertyKey;
import org.jspecify.annotations.Nullable;

/**
 * Remembers, in a property of the exchange, that a stream has been read from. A second reader, such as a redelivery,
 * then starts at the same place as the first or is refused. It never gets just the rest.
 *
 * <p>A copy of the exchange that was made earlier, as by a multicast or a failover, lacks that property. So each stream
 * also has a {@link Claim}, by which such a copy is refused.
 */
final class StreamUse {
    private static final String PROPERTY = "CamelSqlXmlStreamsRead";

    /** More than an {@code Input} reads when it is opened, so that a failure to connect can always be retried. */
    private static final int KEPT_BYTES = 256 << 10;

    private static final int KEPT_STREAMS = 16;

    /** The latest come first. The list is never changed, because copies of the exchange share it. */
    private record UsedStreams(List<StreamUse> latest) {}

    /**
     * Says which message has read a stream, and whether to its end. It must not refer to the stream or the exchange.
     *
     * @param clock identifies an exchange and all of its copies, since Camel gives them the same object
     * @param splitIndex tells the parts of a split apart, each of which is a message of its own
     */
    private record Claim(Object clock, @Nullable Object splitIndex, AtomicBoolean ended) {
        @SuppressWarnings("ReferenceEquality") // Two exchanges may have been created at the same time.
        boolean isOfSameMessage(Claim other) {
            return clock == other.clock && Objects.equals(splitIndex, other.splitIndex);
        }
    }

    /** The latest claim on each stream or reader. */
    private static final Map<Object, Claim> CLAIMS = Collections.synchronizedMap(new WeakHashMap<>());

    private final Object origin;
    private final InputStream stream;
    private final long fileStart;
    private final AtomicBoolean ended = new AtomicBoolean();
    private boolean broken;
    private @Nullable String text;

    private StreamUse(Object origin, InputStream source) {
        this.origin = origin;
        fileStart = positionOf(source);
        stream = fileStart < 0 && !source.markSupported() ? new BufferedInputStream(source) : source;
        stream.mark(KEPT_BYTES);
    }

    /** The position in a file, or -1 for any other stream. */
    private static long positionOf(InputStream source) {
        try {
            return source.getClass() == FileInputStream.class
                    ? ((FileInputStream) source).getChannel().position()
                    : -1;
        } catch (IOException pipe) {
            return -1;
        }
    }

    /**
     * Opens the content of {@code origin}, which is a stream or a reader, at its start.
     *
     * @param bytes gives its bytes, and is called only the first time
     */
    static InputStream open(Exchange exchange, Object origin, Supplier<InputStream> bytes) {
        return begin(exchange, origin, bytes).new WatchedStream();
    }

    /** Reads the whole stream as text. The text is kept, so every later call gives it too. */
    static @Nullable String text(Exchange exchange, InputStream origin) {
        StreamUse use = find(exchange, origin);
        if (use == null || use.text == null) {
            use = begin(exchange, origin, () -> origin);
            use.text =
                    exchange.getContext().getTypeConverter().convertTo(String.class, exchange, use.new WatchedStream());
        }
        return use.text;
    }

    private static StreamUse begin(Exchange exchange, Object origin, Supplier<InputStream> bytes) {
        StreamUse use = find(exchange, origin);
        if (use != null) {
            if (!use.restart(exchange.getMessage().getHeader(Exchange.REDELIVERED, false, Boolean.class))) {
                throw alreadyRead();
            }
            return use;
        }
        use = new StreamUse(origin, bytes.get());
        if (!use.claim(exchange)) {
            throw alreadyRead();
        }
        exchange.setProperty(
                PROPERTY,
                new UsedStreams(Stream.concat(Stream.of(use), usesOf(exchange))
                        .limit(KEPT_STREAMS)
                        .toList()));
        return use;
    }

    private static Failure alreadyRead() {
        return Failure.data("The body is a stream that an earlier step or try has read from, and it cannot go back"
                + " to its start. Send a File or Path, or turn on stream caching with spooling.");
    }

    /** Returns false if another copy of the exchange has read from the stream, unless that has gone on to a new entry. */
    private boolean claim(Exchange exchange) {
        Claim own = new Claim(exchange.getClock(), exchange.getProperty(ExchangePropertyKey.SPLIT_INDEX), ended);
        Claim earlier = CLAIMS.put(origin, own);
        try {
            return earlier == null || !earlier.isOfSameMessage(own) || (earlier.ended.get() && hasMore());
        } catch (IOException closed) {
            return false;
        }
    }

    @SuppressWarnings("ReferenceEquality") // It is the same stream that matters, not an equal one.
    private static @Nullable StreamUse find(Exchange exchange, Object origin) {
        return usesOf(exchange).filter(use -> use.origin == origin).findFirst().orElse(null);
    }

    private static Stream<StreamUse> usesOf(Exchange exchange) {
        return exchange.getProperty(PROPERTY) instanceof UsedStreams used ? used.latest.stream() : Stream.empty();
    }

    private boolean restart(boolean redelivered) {
        boolean hadEnded = ended.getAndSet(false);
        try {
            if (fileStart >= 0) {
                FileChannel unused = ((FileInputStream) stream).getChannel().position(fileStart);
                return true;
            } else if (broken) {
                return false;
            } else if (!redelivered) {
                // A ZipInputStream goes on after its end, with the next entry.
                broken = !(hadEnded && hasMore());
                return !broken;
            }
            stream.reset();
            return true;
        } catch (IOException e) {
            broken = true;
            return false;
        }
    }

    private boolean hasMore() throws IOException {
        if (fileStart >= 0) {
            return stream.available() > 0;
        }
        stream.mark(KEPT_BYTES);
        boolean more = stream.read() >= 0;
        stream.reset();
        return more;
    }

    /** Notes the end of the stream, and a failure or close, after which a stream may report a false end. */
    private final class WatchedStream extends FilterInputStream {
        WatchedStream() {
            super(stream);
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return readNBytes(one, 0, 1) == 0 ? -1 : one[0] & 0xFF;
        }

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            broken = true;
            int count = in.read(into, offset, length);
            broken = false;
            ended.set(count < 0);
            return count;
        }

        @Override
        public boolean markSupported() {
            return false;
        }

        @Override
        public void close() throws IOException {
            broken = true;
            in.close();
        }
    }
}
