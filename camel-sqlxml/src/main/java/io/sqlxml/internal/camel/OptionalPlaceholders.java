package io.sqlxml.internal.camel;

import java.net.URISyntaxException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.apache.camel.CamelContext;
import org.apache.camel.support.EndpointHelper;
import org.apache.camel.util.URISupport;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * When Camel drops an option whose optional placeholder has no value, it encodes all the other options. This class
 * finds such a URI in the definitions of the routes, where it still stands as it was written.
 */
final class OptionalPlaceholders {
    private static final Logger LOG = LoggerFactory.getLogger(OptionalPlaceholders.class);
    private static final String OPTIONAL = "{{?";
    private static final Pattern QUERY_START = Pattern.compile("(?<!\\{\\{)\\?");
    private static final String ENCODED_EXPRESSION = "%24%7B";

    /** Matches a query string that looks URL-encoded: it has a % or a +, and no character that needs encoding. */
    private static final Pattern ENCODED = Pattern.compile("(?=.*[%+])[\\w.*%+=&-]*");

    private OptionalPlaceholders() {}

    static String asWritten(String uri, CamelContext camel) throws URISyntaxException {
        String[] parts = uri.split("\\?", 2);
        if (parts.length == 1 || !mayBeEncoded(parts[1])) {
            return uri;
        }
        for (String written : routeUris(camel)) {
            String original = written.contains(OPTIONAL) ? original(written, uri, camel) : null;
            if (original != null) {
                return original;
            }
        }
        // Outside a route there is no definition, but nobody writes a Simple expression in this way.
        return parts[1].contains(ENCODED_EXPRESSION) ? EndpointUris.decodeOptions(parts[0], parts[1]) : uri;
    }

    /** Whether Camel drops an option from this URI, and so encodes the others. */
    static boolean dropsAnOption(String written, CamelContext camel) {
        return written.contains(OPTIONAL)
                && camel.getCamelContextExtension()
                        .resolvePropertyPlaceholders(written, true)
                        .contains(OPTIONAL);
    }

    /** The URI with its options decoded, if they have the form of encoded ones. */
    static String decoded(String uri) throws URISyntaxException {
        String[] parts = uri.split("\\?", 2);
        return parts.length > 1 && mayBeEncoded(parts[1]) ? EndpointUris.decodeOptions(parts[0], parts[1]) : uri;
    }

    private static boolean mayBeEncoded(String query) {
        return ENCODED.matcher(query.replaceAll("RAW(\\(.*?\\)|\\{.*?})(?=&|$)", ""))
                .matches();
    }

    /** Returns null unless {@code uri} is what Camel makes of {@code written}. */
    private static @Nullable String original(String written, String uri, CamelContext camel) throws URISyntaxException {
        String oneLine = URISupport.textBlockToSingleLine(written);
        String resolved;
        try {
            if (!uri.equals(EndpointHelper.resolveEndpointUriPropertyPlaceholders(camel, oneLine))) {
                return null;
            }
            resolved = camel.getCamelContextExtension().resolvePropertyPlaceholders(oneLine, true);
        } catch (RuntimeException e) {
            LOG.debug("The placeholders of another route's URI could not be resolved", e);
            return null;
        }
        String[] parts = uri.split("\\?", 2);
        Map<String, Object> options =
                new LinkedHashMap<>(URISupport.parseQuery(QUERY_START.split(resolved, 2)[1], true));
        options.keySet().retainAll(URISupport.parseQuery(parts[1], true).keySet());
        return EndpointUris.join(parts[0], options, UnaryOperator.identity());
    }

    /** The route model is not among the libraries that a component compiles against, so it is read by reflection. */
    private static List<String> routeUris(CamelContext camel) {
        List<String> uris = new ArrayList<>();
        Deque<Object> pending = new ArrayDeque<>(children(camel, "getRouteDefinitions"));
        for (Object node; (node = pending.poll()) != null; ) {
            if (property(node, "getEndpointUri") instanceof String uri) {
                uris.add(uri);
            }
            pending.addAll(children(node, "getInput"));
            pending.addAll(children(node, "getOutputs"));
        }
        return uris;
    }

    private static List<?> children(Object node, String getter) {
        Object value = property(node, getter);
        return value instanceof List<?> list ? new ArrayList<>(list) : value == null ? List.of() : List.of(value);
    }

    private static @Nullable Object property(Object node, String getter) {
        try {
            return node.getClass().getMethod(getter).invoke(node);
        } catch (ReflectiveOperationException absent) {
            return null;
        }
    }
}
