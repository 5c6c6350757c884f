package io.sqlxml;

import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriParams;

/** The option of the operations that can leave bad records out. */
@UriParams
public final class RejectOptions {
    @UriParam(
            label = "common,load,bcpIn,bcpOut,bcpRows",
            defaultValue = "0",
            description = "How many bad records (in XML, outermost ones) may be logged and left out; -1 for any number."
                    + " One more fails the exchange.")
    private long maxErrors;

    RejectOptions() {}

    public long getMaxErrors() {
        return maxErrors;
    }

    public void setMaxErrors(long maxErrors) {
        this.maxErrors = maxErrors;
    }
}
