package io.sqlxml.cli;

import io.sqlxml.SqlXmlException;
import java.util.Objects;
import java.util.stream.Stream;

/** A failure whose message is fit to be shown as it is. */
final class CommandFailure extends RuntimeException {
    private static final long serialVersionUID = 1L;

    CommandFailure(String message) {
        super(message);
    }

    /** The component's own message, without the text that Camel has wrapped around it. */
    static String describe(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .filter(cause -> cause instanceof SqlXmlException || cause instanceof CommandFailure)
                .findFirst()
                .map(Throwable::getMessage)
                .orElseGet(failure::toString);
    }
}
