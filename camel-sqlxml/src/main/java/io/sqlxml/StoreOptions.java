package io.sqlxml;

import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriParams;
import org.jspecify.annotations.Nullable;

/** The options of {@code store}. */
@UriParams
public final class StoreOptions {
    @UriParam(
            label = "producer,store",
            defaultValue = "put",
            enums = "put,modify,delete",
            description = "put inserts the row or replaces its XML, modify runs the XML DML statement in the body, and "
                    + "delete removes the row.")
    private String action = "put";

    @UriParam(
            label = "producer,store",
            description = "Other columns to fill from the headers of the same names, with commas between them.")
    private @Nullable String columns;

    @UriParam(label = "producer,store", description = "The xml column to write, where the table has several.")
    private @Nullable String column;

    StoreOptions() {}

    public String getAction() {
        return action;
    }

    public void setAction(String action) {
        this.action = action;
    }

    public @Nullable String getColumns() {
        return columns;
    }

    public void setColumns(@Nullable String columns) {
        this.columns = columns;
    }

    public @Nullable String getColumn() {
        return column;
    }

    public void setColumn(@Nullable String column) {
        this.column = column;
    }
}
