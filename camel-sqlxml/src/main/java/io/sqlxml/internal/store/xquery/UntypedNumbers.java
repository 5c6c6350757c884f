package io.sqlxml.internal.store.xquery;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Untyped text as a number. Comparisons and the index both ask here, so they cannot disagree. */
public final class UntypedNumbers {
    private static final Pattern NUMBER = Pattern.compile("[+-]?+(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][+-]?+\\d++)?+");

    private UntypedNumbers() {}

    /** The xs:double that the text spells, or null. */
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
