package io.sqlxml.internal.camel.operation;

import io.sqlxml.SqlXmlConstants;
import io.sqlxml.ViewOptions;
import io.sqlxml.internal.camel.message.ParameterResolver;
import io.sqlxml.internal.view.XmlView;
import java.io.InputStream;
import org.apache.camel.Exchange;
import org.apache.camel.StreamCache;
import org.jspecify.annotations.Nullable;

/** Takes a view's XPath from the options or, where that is allowed, from a header, and looks up its variables. */
final class ViewRequest {
    private final XmlView view;
    private final XmlView.@Nullable XPath configured;
    private final boolean fromHeader;

    ViewRequest(XmlView view, ViewOptions options) {
        this.view = view;
        String xpath = options.getXpath();
        configured = xpath == null || xpath.isBlank() ? null : view.read(xpath);
        fromHeader = options.isAllowXPathFromHeader();
    }

    /** Returns null if neither the option nor the header gives an XPath. */
    XmlView.@Nullable XPath xpath(Exchange exchange) {
        String header = fromHeader ? exchange.getMessage().getHeader(SqlXmlConstants.XPATH, String.class) : null;
        return header == null ? configured : view.read(header);
    }

    /** As with the parameters of a query: from a Map body, then headers, then variables. */
    static XmlView.Variables variables(Exchange exchange) {
        return name -> {
            Object value = ParameterResolver.holderOf(name, ParameterResolver.bodyOf(exchange), exchange)
                    .get(name);
            // Text from Kafka and the like comes as bytes.
            return value instanceof byte[] || value instanceof InputStream || value instanceof StreamCache
                    ? exchange.getContext().getTypeConverter().convertTo(String.class, exchange, value)
                    : value;
        };
    }
}
