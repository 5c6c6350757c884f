package io.sqlxml;

import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriParams;

/** The options of the polling consumer. */
@UriParams
public final class ConsumerOptions {
    @UriParam(label = "consumer", description = "Emit an exchange even when there are no rows.")
    private boolean routeEmptyResultSet;

    ConsumerOptions() {}

    public boolean isRouteEmptyResultSet() {
        return routeEmptyResultSet;
    }

    public void setRouteEmptyResultSet(boolean routeEmptyResultSet) {
        this.routeEmptyResultSet = routeEmptyResultSet;
    }
}
