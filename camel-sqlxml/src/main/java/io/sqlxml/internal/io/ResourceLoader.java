package io.sqlxml.internal.io;

import io.sqlxml.internal.error.Failure;
import java.io.IOException;
import java.io.InputStream;

/** Opens the files of a definition: a mapping, a query, a format file, and what those include. */
public interface ResourceLoader {
    /** The caller closes the stream. */
    InputStream open(String location) throws IOException;

    /** The whole text, decoded as its byte order mark or XML declaration says. Any fault is one of definition. */
    default String text(String location) {
        try (InputStream bytes = open(location)) {
            return DecodingReader.readAll(Input.ofBytes(bytes, Limits.DEFAULT));
        } catch (IOException | Failure e) {
            throw Failure.definition(location + " could not be read. " + e.getMessage())
                    .causedBy(e instanceof Failure ? e.getCause() : e);
        }
    }
}
