package io.sqlxml.internal.io;

import io.sqlxml.internal.error.Failure;
import java.io.IOException;
import java.io.InputStream;

/** Opens mappings, queries and format files, and the files that they include. */
public interface ResourceLoader {
    /** The caller closes the stream. */
    InputStream open(String location) throws IOException;

    /**
     * The whole text, decoded as its byte order mark or XML declaration says. Any error becomes a definition failure.
     */
    default String text(String location) {
        try (InputStream bytes = open(location)) {
            return DecodingReader.readAll(Input.ofBytes(bytes, Limits.DEFAULT));
        } catch (IOException | Failure e) {
            throw Failure.definition(location + " could not be read. " + e.getMessage())
                    .causedBy(e instanceof Failure ? e.getCause() : e);
        }
    }
}
