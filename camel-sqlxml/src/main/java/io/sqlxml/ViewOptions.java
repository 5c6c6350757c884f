package io.sqlxml;

import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriParams;
import org.jspecify.annotations.Nullable;

/** The options that say which part of an XML view is wanted. */
@UriParams
public final class ViewOptions {
    @UriParam(
            label = "common,view,explain",
            description = "The XPath that selects elements of the view. $name comes from a Map body, a header or a "
                    + "variable. For explain: the XPath whose SQL is shown.")
    private @Nullable String xpath;

    @UriParam(
            label = "common,view,explain",
            description = "Let the header CamelSqlXmlXPath replace the option xpath. Whoever sets it can then read and "
                    + "test all that the mapping maps.")
    private boolean allowXPathFromHeader;

    ViewOptions() {}

    public @Nullable String getXpath() {
        return xpath;
    }

    public void setXpath(@Nullable String xpath) {
        this.xpath = xpath;
    }

    public boolean isAllowXPathFromHeader() {
        return allowXPathFromHeader;
    }

    public void setAllowXPathFromHeader(boolean allowXPathFromHeader) {
        this.allowXPathFromHeader = allowXPathFromHeader;
    }
}
