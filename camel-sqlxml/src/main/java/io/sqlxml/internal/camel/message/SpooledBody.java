package io.sqlxml.internal.camel.message;

import io.sqlxml.internal.io.SpoolStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.Charset;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.StreamCache;
import org.apache.camel.TypeConversionException;
import org.apache.camel.TypeConverter;
import org.apache.camel.support.ExchangeHelper;
import org.apache.camel.support.TypeConverterSupport;
import org.jspecify.annotations.Nullable;

/**
 * A finished result as a message body. It can be read again after {@link #reset} or {@link #close}. It outlives its
 * exchange, so that a ProducerTemplate's caller can read it. It implements {@link StreamCache} so that Camel does not
 * copy it into the heap.
 */
public final class SpooledBody extends InputStream implements StreamCache {
    private static final TypeConverter TO_STRING = new TypeConverterSupport() {
        @Override
        public <T> T convertTo(Class<T> type, @Nullable Exchange exchange, Object value) {
            SpooledBody body = (SpooledBody) value;
            try {
                Charset own = body.charset != null ? body.charset : ExchangeHelper.getCharset(exchange);
                return type.cast(new String(body.stream.fromStart().readAllBytes(), own));
            } catch (IOException e) {
                throw new TypeConversionException(value, type, e);
            }
        }
    };

    private final @Nullable Charset charset;
    private SpoolStream stream;

    private SpooledBody(SpoolStream stream, @Nullable Charset charset) {
        this.stream = stream;
        this.charset = charset;
    }

    /**
     * Registers a converter to String that uses the body's own charset. The caller of a ProducerTemplate has no
     * exchange to get it from.
     */
    public static void addConverter(CamelContext context) {
        context.getTypeConverterRegistry().addTypeConverter(String.class, SpooledBody.class, TO_STRING);
    }

    /** Sets bytes as the body. */
    public static void setBytes(Exchange exchange, SpoolStream bytes) {
        set(exchange, bytes, null);
    }

    private static void set(Exchange exchange, SpoolStream stream, @Nullable Charset charset) {
        exchange.getMessage().setBody(new SpooledBody(stream, charset));
        FileRelease.atEndOf(exchange, stream.file());
    }

    /** Sets text as the body. If the exchange would assume another charset, this sets its charset property too. */
    public static void setText(Exchange exchange, SpoolStream text, Charset charset) {
        set(exchange, text, charset);
        if (!charset.equals(ExchangeHelper.getCharset(exchange))) {
            exchange.getMessage().removeHeader(Exchange.CHARSET_NAME);
            exchange.setProperty(Exchange.CHARSET_NAME, charset.name());
        }
    }

    @Override
    public int read() throws IOException {
        return stream.read();
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
        return stream.read(into, offset, length);
    }

    @Override
    public int available() {
        return stream.available();
    }

    @Override
    public void reset() {
        stream = stream.fromStart();
    }

    /**
     * Only rewinds. Camel's converters close what they have read, and the next reader has to start from the beginning.
     */
    @Override
    public void close() {
        reset();
    }

    @Override
    public void writeTo(OutputStream out) throws IOException {
        stream.fromStart().transferTo(out);
    }

    @Override
    public StreamCache copy(Exchange exchange) {
        return new SpooledBody(stream.fromStart(), charset);
    }

    @Override
    public boolean inMemory() {
        return false;
    }

    @Override
    public long length() {
        return stream.length();
    }

    @Override
    public long position() {
        return -1;
    }
}
