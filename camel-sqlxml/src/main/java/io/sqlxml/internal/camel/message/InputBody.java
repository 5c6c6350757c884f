package io.sqlxml.internal.camel.message;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.Input;
import io.sqlxml.internal.io.Limits;
import java.io.ByteArrayInputStream;
import java.io.CharArrayReader;
import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.StringReader;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Supplier;
import javax.xml.transform.Source;
import javax.xml.transform.sax.SAXSource;
import org.apache.camel.Exchange;
import org.apache.camel.InvalidPayloadException;
import org.apache.camel.StreamCache;
import org.apache.camel.WrappedFile;
import org.apache.camel.support.ExchangeHelper;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.xml.sax.InputSource;

/** Opens a message body as an {@link Input}. If the body can be read again, closing this rewinds it. */
public final class InputBody implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(InputBody.class);

    private final Input input;
    private final Closeable release;
    private final Closeable stream;

    private InputBody(Supplier<Input> opener, Closeable release) {
        this(opener, release, () -> {});
    }

    private InputBody(Supplier<Input> opener, Closeable release, Closeable stream) {
        this.stream = stream;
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
        Object content = contentOf(body);
        if (content instanceof Reader text) {
            return ofReader(exchange, text, limits);
        }
        Charset charset = ExchangeHelper.getCharset(exchange, false);
        InputStream source = content instanceof InputStream stream ? stream : open(exchange, body);
        InputStream bytes = source;
        Closeable release = source;
        if (body instanceof StreamCache cache) {
            if (body instanceof Source && content instanceof InputStream && CachedSources.wasText(cache, source)) {
                return new InputBody(() -> Input.ofEncodedText(source, limits), cache::reset);
            }
            release = cache::reset;
        } else if (source instanceof ByteArrayInputStream array) {
            bytes = InMemoryBodies.viewOf(array);
            release = () -> {};
        } else if (content instanceof InputStream) {
            bytes = StreamUse.open(exchange, source, () -> source);
            release = body instanceof InputStream ? () -> {} : bytes;
        }
        InputStream opened = bytes;
        return new InputBody(
                () -> Input.ofBytes(opened, limits).assuming(charset),
                release,
                body instanceof InputStream && !(body instanceof StreamCache) ? opened : () -> {});
    }

    private static InputBody ofReader(Exchange exchange, Reader text, Limits limits) {
        if (text instanceof StreamCache cache) {
            return new InputBody(() -> Input.ofText(text, limits), cache::reset);
        }
        if (text instanceof StringReader || text instanceof CharArrayReader) {
            return new InputBody(() -> Input.ofText(InMemoryBodies.viewOf(text), limits), () -> {});
        }
        InputStream utf8 = StreamUse.open(exchange, text, () -> Input.encode(text));
        return new InputBody(() -> Input.ofEncodedText(utf8, limits), () -> {}, () -> {
            utf8.close();
            text.close();
        });
    }

    /**
     * The reader or stream inside a wrapper, or else the body itself. Camel would convert a source of characters to
     * bytes that no longer fit its XML declaration.
     */
    private static @Nullable Object contentOf(@Nullable Object body) {
        if (body instanceof WrappedFile<?> remote
                && !(remote.getFile() instanceof File)
                && remote.getBody() instanceof InputStream stream) {
            return stream;
        }
        if (body instanceof SAXSource filtered && filtered.getXMLReader() != null) {
            return body;
        }
        InputSource source = body instanceof Source xml
                ? SAXSource.sourceToInputSource(xml)
                : body instanceof InputSource sax ? sax : null;
        if (source == null) {
            return body;
        }
        Reader text = source.getCharacterStream();
        InputStream bytes = source.getByteStream();
        // Camel's BytesSource and StringSource offer both. The reader of the first only guesses the encoding.
        if (bytes != null && (text == null || text instanceof InputStreamReader)) {
            return bytes;
        }
        return text != null ? text : body;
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
        close(release);
    }

    /** Also closes a body that is a plain stream, for an operation that has replaced it. */
    public void closeWithStream() {
        close(release);
        close(stream);
    }

    private static void close(Closeable resource) {
        try {
            resource.close();
        } catch (IOException e) {
            LOG.warn("The body could not be closed", e);
        }
    }
}
