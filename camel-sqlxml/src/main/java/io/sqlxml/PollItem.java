package io.sqlxml;

import java.util.Map;
import java.util.Set;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;

/** A top-level element, or a record. */
interface PollItem {
    /** Sets this item alone as the body, with its headers. */
    void fill(Exchange exchange);

    /** The values that it has for any of these parameters. */
    Map<String, @Nullable Object> values(Set<String> names);
}
