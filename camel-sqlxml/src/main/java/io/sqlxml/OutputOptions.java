package io.sqlxml;

import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriParams;
import org.jspecify.annotations.Nullable;

/** The options of the operations that write XML. */
@UriParams
public final class OutputOptions {
    @UriParam(label = "common,query,view", description = "Wraps the result in an element of this name.")
    private @Nullable String root;

    OutputOptions() {}

    public @Nullable String getRoot() {
        return root;
    }

    public void setRoot(@Nullable String root) {
        this.root = root;
    }
}
