package io.sqlxml.internal.camel.message;

import java.util.Map;
import java.util.Set;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;

/** One item of a {@link PollResult}: a top-level element, or a record of a bcp data file. */
public interface PollItem {
    /** Sets this item alone as the body, with its headers. */
    void fill(Exchange exchange);

    /** The values that it has for any of these parameters. */
    Map<String, @Nullable Object> values(Set<String> names);
}
