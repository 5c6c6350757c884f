package io.sqlxml.internal.camel.message;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.sqlxml.internal.error.Failure;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.camel.StreamCache;

/**
 * Camel's stream caching turns a {@code StringSource} into UTF-8 bytes, and leaves its XML declaration as it was. The
 * result has the same class as a cached source of real bytes, so only the content can tell them apart.
 */
final class CachedSources {
    private static final Pattern DECLARATION =
            Pattern.compile("\\s*+<\\?xml\\s[^>]*?encoding\\s*=\\s*[\"'](?!(?i:UTF-?(?:8|16|32)))([^\"'>]*)[\"']");

    /** In these encodings no real text has only such sequences of accented letters and signs as are valid UTF-8. */
    private static final Pattern WESTERN = Pattern.compile("(?i)(US-)?ASCII|ISO-8859-15?|latin1|(windows-|cp)1252");

    private CachedSources() {}

    /** Whether the bytes are UTF-8 although they declare another encoding. It leaves the cache at its start. */
    static boolean wasText(StreamCache cache, InputStream bytes) {
        try {
            Matcher declared = DECLARATION.matcher(new String(bytes.readNBytes(1024), ISO_8859_1));
            cache.reset();
            if (!declared.lookingAt() || !isUtf8BeyondAscii(bytes)) {
                return false;
            } else if (WESTERN.matcher(declared.group(1)).matches()) {
                return true;
            }
            throw Failure.data("The body is a cached Source that declares " + Failure.quote(declared.group(1))
                    + ", but may be text that Camel has encoded as UTF-8. Send a String or bytes instead.");
        } catch (IOException e) {
            throw Failure.environment("The body could not be opened: " + e).causedBy(e);
        } finally {
            cache.reset();
        }
    }

    private static boolean isUtf8BeyondAscii(InputStream bytes) throws IOException {
        Reader text = new InputStreamReader(bytes, UTF_8.newDecoder());
        char[] chars = new char[4096];
        boolean beyondAscii = false;
        try {
            for (int count; (count = text.read(chars)) >= 0; ) {
                for (int i = 0; i < count; i++) {
                    beyondAscii |= chars[i] > 127;
                }
            }
        } catch (CharacterCodingException notUtf8) {
            return false;
        }
        return beyondAscii;
    }
}
