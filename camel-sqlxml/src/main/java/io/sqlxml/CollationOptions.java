package io.sqlxml;

import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriParams;
import org.jspecify.annotations.Nullable;

/** The option that says how a query compares text. */
@UriParams
public final class CollationOptions {
    @UriParam(
            label = "producer,select",
            enums = "ci",
            description =
                    "With ci, the text that value() gives is compared and sorted without regard to letter case, as "
                            + "SQL Server does by default. Otherwise it goes by code point.")
    private @Nullable String collation;

    CollationOptions() {}

    public @Nullable String getCollation() {
        return collation;
    }

    public void setCollation(@Nullable String collation) {
        this.collation = collation;
    }
}
