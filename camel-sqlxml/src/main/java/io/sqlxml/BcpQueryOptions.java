package io.sqlxml;

import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriParams;
import org.jspecify.annotations.Nullable;

/** The option that only {@code bcpOut} has. */
@UriParams
public final class BcpQueryOptions {
    @UriParam(label = "common,bcpOut", description = "The SELECT to export in place of a table: inline, or a resource.")
    private @Nullable String query;

    BcpQueryOptions() {}

    public @Nullable String getQuery() {
        return query;
    }

    public void setQuery(@Nullable String query) {
        this.query = query;
    }
}
