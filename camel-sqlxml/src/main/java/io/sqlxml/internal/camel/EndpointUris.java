package io.sqlxml.internal.camel;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sqlxml.internal.error.Failure;
import java.lang.reflect.Method;
import java.net.URISyntaxException;
import java.net.URLDecoder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.apache.camel.CamelContext;
import org.apache.camel.spi.NormalizedEndpointUri;
import org.apache.camel.support.NormalizedUri;
import org.apache.camel.util.URISupport;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Restores a URI to what its author wrote. The component takes its URIs literally, but Camel encodes some before it
 * hands them over. The text alone does not show whether it was encoded: {@code a+b} may be a literal value, or the
 * encoding of {@code a b}.
 */
public final class EndpointUris {
    private static final Logger LOG = LoggerFactory.getLogger(EndpointUris.class);

    /** Matches options that have a character which Camel encodes whenever it encodes a space. */
    private static final Pattern UNENCODED = Pattern.compile("(?!.*RAW[({])[^%]*[:/@,][^%]*");

    /** Ends a URI in which {@link #protect} has replaced the characters that Camel would change. */
    private static final String PROTECTED = "sqlxmlProtected=true";

    private static final Pattern PROTECTED_OPTION = Pattern.compile("&" + PROTECTED + "|\\?" + PROTECTED + "$");

    /** Newer releases of Camel keep the URI as it was written beside its normal form. */
    private static final boolean CAMEL_KEEPS_RAW_URI =
            Arrays.stream(NormalizedUri.class.getMethods()).map(Method::getName).anyMatch("getRawUri"::equals);

    private EndpointUris() {}

    /** Must be called on the stack of Camel's request for the endpoint. */
    public static String asWritten(String uri, CamelContext camel) throws URISyntaxException {
        if (uri.contains(PROTECTED)) {
            String plain = PROTECTED_OPTION
                    .matcher(decode(uri).replace("?" + PROTECTED + "&", "?"))
                    .replaceFirst("");
            return plain.replace("!2B", "+").replace("!25", "%").replace("!21", "!");
        }
        if (CAMEL_KEEPS_RAW_URI || !isRequestForNormalForm()) {
            return OptionalPlaceholders.asWritten(uri, camel);
        }
        String decoded = decode(uri);
        if (decoded.indexOf('\uFFFD') >= 0) {
            throw Failure.definition("This release of Camel has decoded a percent sign and two hex digits in the URI,"
                    + " and the original is lost. Use to() or toD(), or move the text into a resource or RAW().");
        }
        String[] parts = uri.split("\\?", 2);
        if (parts.length > 1) {
            // A plus sign is the author's own if Camel would have made another URI of a space.
            if (UNENCODED.matcher(parts[1]).matches()
                    && !URISupport.normalizeUri(decoded).equals(uri)) {
                return decode(parts[0]) + "?" + parts[1];
            }
            warnOfPlusSigns(parts[1]);
        }
        return decoded;
    }

    private static void warnOfPlusSigns(String query) throws URISyntaxException {
        URISupport.parseQuery(query, true).forEach((name, value) -> {
            if (String.valueOf(value).contains("+") && !isRaw(String.valueOf(value))) {
                LOG.warn(
                        "The option {} has a space or a plus sign, which this release of Camel encodes alike in a dynamic URI."
                                + " It is read as a space. Put the value in RAW(), or use to() or toD().",
                        name);
            }
        });
    }

    private static boolean isRaw(String value) {
        return value.startsWith("RAW(") || value.startsWith("RAW{");
    }

    /** Returns a URI that survives Camel's normal form, and that {@link #asWritten} turns back into this one. */
    static String protect(String uri) {
        return uri.replace("!", "!21").replace("%", "!25").replace("+", "!2B")
                + (uri.contains("?") ? "&" : "?")
                + PROTECTED;
    }

    /** Whether the caller of Camel's endpoint lookup passed a normalised URI, as the dynamic EIPs do. */
    private static boolean isRequestForNormalForm() {
        Predicate<StackWalker.StackFrame> lookup =
                frame -> frame.getMethodName().equals("doGetEndpoint");
        return StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE)
                .walk(frames -> frames.dropWhile(lookup.negate())
                        .dropWhile(lookup)
                        .findFirst()
                        .filter(frame -> frame.getMethodType().parameterList().contains(NormalizedEndpointUri.class))
                        .isPresent());
    }

    private static String decode(String uri) throws URISyntaxException {
        String[] parts = uri.split("\\?", 2);
        String path = URLDecoder.decode(parts[0].replace("+", "%2B"), UTF_8);
        return parts.length == 1 ? path : decodeOptions(path, parts[1]);
    }

    /** Joins a path and the decoded options. Camel has left values in {@code RAW()} as they were. */
    static String decodeOptions(String path, String query) throws URISyntaxException {
        return join(
                path,
                URISupport.parseQuery(query, true),
                value -> isRaw(value) ? value : URLDecoder.decode(value, UTF_8));
    }

    static String join(String path, Map<String, Object> options, UnaryOperator<String> values) {
        StringJoiner uri = new StringJoiner("&", path + "?", "").setEmptyValue(path);
        options.forEach((name, given) -> {
            for (Object value : given instanceof List<?> repeated ? repeated : List.of(given)) {
                uri.add(name + "=" + values.apply(String.valueOf(value)));
            }
        });
        return uri.toString();
    }
}
