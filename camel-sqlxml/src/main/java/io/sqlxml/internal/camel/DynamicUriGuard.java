package io.sqlxml.internal.camel;

import java.net.URISyntaxException;
import java.util.Map;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.Processor;
import org.apache.camel.spi.PollDynamicAware;
import org.apache.camel.spi.SendDynamicAware;
import org.apache.camel.support.service.ServiceSupport;
import org.jspecify.annotations.Nullable;

/**
 * Sees the URI of {@code toD}, {@code enrich} or {@code pollEnrich} before Camel brings it into a normal form, which
 * loses plus and percent signs. Camel finds the subclasses through {@code META-INF/services}.
 */
public abstract class DynamicUriGuard extends ServiceSupport {
    private @Nullable CamelContext camel;
    private String scheme = "sqlxml";

    /** Returns null if the URI needs no protection. */
    static @Nullable String guarded(Exchange exchange, String uri, @Nullable String written) throws URISyntaxException {
        String literal = written != null && OptionalPlaceholders.dropsAnOption(written, exchange.getContext())
                ? OptionalPlaceholders.decoded(uri)
                : uri;
        if (literal.contains("+") || literal.contains("%")) {
            return EndpointUris.protect(literal);
        }
        return literal.equals(uri) ? null : literal;
    }

    public @Nullable CamelContext getCamelContext() {
        return camel;
    }

    public void setCamelContext(CamelContext camel) {
        this.camel = camel;
    }

    public String getScheme() {
        return scheme;
    }

    public void setScheme(String scheme) {
        this.scheme = scheme;
    }

    public boolean isLenientProperties() {
        return false;
    }

    /** The guard of {@code toD} and {@code enrich}. */
    public static final class SendGuard extends DynamicUriGuard implements SendDynamicAware {
        @Override
        public SendDynamicAware.DynamicAwareEntry prepare(Exchange exchange, String uri, @Nullable String written) {
            return new SendDynamicAware.DynamicAwareEntry(uri, written, Map.of(), Map.of());
        }

        @Override
        public @Nullable String resolveStaticUri(Exchange exchange, SendDynamicAware.DynamicAwareEntry entry)
                throws URISyntaxException {
            return guarded(exchange, entry.getUri(), entry.getOriginalUri());
        }

        @Override
        public @Nullable Processor createPreProcessor(Exchange exchange, SendDynamicAware.DynamicAwareEntry entry) {
            return null;
        }

        @Override
        public @Nullable Processor createPostProcessor(Exchange exchange, SendDynamicAware.DynamicAwareEntry entry) {
            return null;
        }
    }

    /** The guard of {@code pollEnrich}. */
    public static final class PollGuard extends DynamicUriGuard implements PollDynamicAware {
        @Override
        public PollDynamicAware.DynamicAwareEntry prepare(Exchange exchange, String uri, @Nullable String written) {
            return new PollDynamicAware.DynamicAwareEntry(uri, written, Map.of(), Map.of());
        }

        @Override
        public @Nullable String resolveStaticUri(Exchange exchange, PollDynamicAware.DynamicAwareEntry entry)
                throws URISyntaxException {
            return guarded(exchange, entry.getUri(), entry.getOriginalUri());
        }
    }
}
