package io.sqlxml.internal.camel.message;

import io.sqlxml.internal.error.Failure;
import java.util.Map;
import java.util.Set;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;

/** One item of a {@link PollResult}: a top-level element, or a record of a bcp data file. */
public interface PollItem {
    /** Sets this item alone as the body, with its headers. */
    void fill(Exchange exchange);

    /** The values that it has for any of these parameters. A binary value of an element is an {@link EncodedBinary}. */
    Map<String, @Nullable Object> values(Set<String> names);

    /** Why the item could not be written, or null if it is sound. Such an item can only be marked. */
    @Nullable
    Failure fault();

    /** The same item, whose values for these parameters can still be read after its result has been closed. */
    default PollItem detached(Set<String> names) {
        return new DetachedItem(this, values(names));
    }

    /** An item with a copy of its values. */
    record DetachedItem(PollItem item, Map<String, @Nullable Object> values) implements PollItem {
        @Override
        public void fill(Exchange exchange) {
            item.fill(exchange);
        }

        @Override
        public Map<String, @Nullable Object> values(Set<String> names) {
            return values;
        }

        @Override
        public @Nullable Failure fault() {
            return item.fault();
        }
    }
}
