package io.sqlxml.internal.camel.message;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.Input;
import io.sqlxml.internal.io.Limits;
import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.apache.camel.Exchange;
import org.apache.camel.InvalidPayloadException;
import org.apache.camel.StreamCache;
import org.apache.camel.WrappedFile;
import org.apache.camel.support.ExchangeHelper;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Opens a message body as an {@link Input}. If the body can be read again, closing this rewinds it. */
public final class InputBody implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(InputBody.class);

    private final Input input;
    private final Closeable release;

    private InputBody(Supplier<Input> opener, Closeable release) {
        this.release = release;
        try {
            this.input = opener.get();
        } catch (Failure failure) {
            close();
            throw failure;
        }
    }

    public static InputBody of(Exchange exchange, Limits limits) {
        Object body = exchange.getMessage().getBody();
        if (body instanceof CharSequence text) {
            return new InputBody(() -> Input.ofText(text.toString(), limits), () -> {});
        }
        if (body instanceof StreamCache cache) {
            cache.reset();
        }
        if (body instanceof Reader text) {
            return new InputBody(
                    () -> Input.ofText(text, limits), body instanceof StreamCache cache ? cache::reset : () -> {});
        }
        Charset charset = ExchangeHelper.getCharset(exchange, false);
        InputStream bytes = open(exchange, body);
        Closeable release = bytes;
        if (body instanceof StreamCache cache) {
            release = cache::reset;
        } else if (body instanceof ByteArrayInputStream array) {
            array.mark(0);
            release = array::reset;
        } else if (body instanceof InputStream) {
            release = () -> {};
        }
        return new InputBody(() -> Input.ofBytes(bytes, limits).assuming(charset), release);
    }

    private static InputStream open(Exchange exchange, @Nullable Object body) {
        // A file is read directly. Under a charset option Camel's converter would recode it, whatever encoding it
        // declares.
        Object content = body instanceof WrappedFile<?> wrapped && wrapped.getFile() instanceof File file ? file : body;
        try {
            if (content instanceof File file) {
                return Files.newInputStream(file.toPath());
            }
            return content instanceof Path path
                    ? Files.newInputStream(path)
                    : exchange.getMessage().getMandatoryBody(InputStream.class);
        } catch (IOException e) {
            throw Failure.environment("The body could not be opened: " + e).causedBy(e);
        } catch (InvalidPayloadException e) {
            throw Failure.data("The body is "
                    + (body == null ? "null" : "a " + body.getClass().getName())
                    + ". Send a file, a stream, bytes or a string.");
        }
    }

    public Input input() {
        return input;
    }

    @Override
    public void close() {
        try {
            release.close();
        } catch (IOException e) {
            LOG.warn("The body could not be closed", e);
        }
    }
}
