package io.sqlxml;

import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriParams;
import org.jspecify.annotations.Nullable;

/** The options of the polling consumer. */
@UriParams
public final class ConsumerOptions {
    @UriParam(
            label = "consumer",
            description = "Emit an exchange for each top-level element or record, and not one for the whole result.")
    private boolean split;

    @UriParam(
            label = "consumer",
            defaultValue = "0",
            description = "With split: the most exchanges of one poll. 0 means no limit.")
    private int maxMessagesPerPoll;

    @UriParam(
            label = "consumer",
            description = "SQL that is run for each top-level element or record after its exchange has succeeded. A "
                    + "parameter is the element's attribute or simple child of that name, or else a header.")
    private @Nullable String onConsume;

    @UriParam(
            label = "consumer",
            description = "SQL that is run for each top-level element or record after its exchange has failed.")
    private @Nullable String onConsumeFailed;

    @UriParam(label = "consumer", description = "SQL that is run after a poll that emitted anything.")
    private @Nullable String onConsumeBatchComplete;

    @UriParam(label = "consumer", description = "Emit an exchange even when there are no rows.")
    private boolean routeEmptyResultSet;

    ConsumerOptions() {}

    public boolean isSplit() {
        return split;
    }

    public void setSplit(boolean split) {
        this.split = split;
    }

    public int getMaxMessagesPerPoll() {
        return maxMessagesPerPoll;
    }

    public void setMaxMessagesPerPoll(int maxMessagesPerPoll) {
        this.maxMessagesPerPoll = maxMessagesPerPoll;
    }

    public @Nullable String getOnConsume() {
        return onConsume;
    }

    public void setOnConsume(@Nullable String onConsume) {
        this.onConsume = onConsume;
    }

    public @Nullable String getOnConsumeFailed() {
        return onConsumeFailed;
    }

    public void setOnConsumeFailed(@Nullable String onConsumeFailed) {
        this.onConsumeFailed = onConsumeFailed;
    }

    public @Nullable String getOnConsumeBatchComplete() {
        return onConsumeBatchComplete;
    }

    public void setOnConsumeBatchComplete(@Nullable String onConsumeBatchComplete) {
        this.onConsumeBatchComplete = onConsumeBatchComplete;
    }

    public boolean isRouteEmptyResultSet() {
        return routeEmptyResultSet;
    }

    public void setRouteEmptyResultSet(boolean routeEmptyResultSet) {
        this.routeEmptyResultSet = routeEmptyResultSet;
    }
}
