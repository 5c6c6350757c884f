package io.sqlxml.internal.camel.message;

import java.util.Iterator;
import org.apache.camel.Exchange;

/** The result of a poll. Bodies that it has set stay readable after it is closed. */
public interface PollResult extends AutoCloseable {
    /** Whether there were no rows. */
    boolean isEmpty();

    /** The number of items. */
    long size();

    /** Sets the whole result as the body, with its headers. */
    void fill(Exchange exchange);

    Iterator<PollItem> items();

    /** How many of the first items have a {@linkplain PollItem#fault fault}. */
    long faultsAmong(long items);

    @Override
    void close();
}
