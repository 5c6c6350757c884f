package io.sqlxml;

import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriParams;
import org.jspecify.annotations.Nullable;

/** The option that names the table of a data file. */
@UriParams
public final class BcpTableOptions {
    @UriParam(
            label = "common,bcpIn,bcpOut",
            description = "The table to load, or to export in the order of its primary key.")
    private @Nullable String table;

    BcpTableOptions() {}

    public @Nullable String getTable() {
        return table;
    }

    public void setTable(@Nullable String table) {
        this.table = table;
    }
}
