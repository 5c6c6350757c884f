package io.sqlxml.internal.store.xquery;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Parses untyped XML text as a number. Both XQuery comparisons and the XML index use it, so that they always agree. */
public final class UntypedNumbers {
    private static final Pattern NUMBER = Pattern.compile("[+-]?+(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][+-]?+\\d++)?+");

    private UntypedNumbers() {}

    /** Returns the text as an xs:double, or null if it is not one. */
    public static @Nullable Double parse(String text) {
        String bare = text.trim();
        return switch (bare) {
            case "INF", "+INF" -> Double.valueOf(Double.POSITIVE_INFINITY);
            case "-INF" -> Double.valueOf(Double.NEGATIVE_INFINITY);
            case "NaN" -> Double.valueOf(Double.NaN);
            default ->
                !bare.isEmpty() && bare.charAt(0) <= '9' && NUMBER.matcher(bare).matches()
                        ? Double.valueOf(bare)
                        : null;
        };
    }
}
