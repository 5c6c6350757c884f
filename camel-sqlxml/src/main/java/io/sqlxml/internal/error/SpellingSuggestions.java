package io.sqlxml.internal.error;

import java.util.Collection;
import java.util.Locale;
import java.util.stream.IntStream;

/** Finds the name that a misspelt one probably meant. */
public final class SpellingSuggestions {
    private SpellingSuggestions() {}

    /** A sentence with a leading blank, such as {@code " Did you mean port?"}, or nothing if no name is near. */
    public static String didYouMean(String wrong, Collection<String> known) {
        String lower = wrong.toLowerCase(Locale.ROOT);
        int nearest = Math.min(3, wrong.length() / 3) + 1;
        String sentence = "";
        for (String name : known) {
            if (Math.abs(name.length() - wrong.length()) < nearest) {
                int distance = distance(lower, name.toLowerCase(Locale.ROOT));
                if (distance < nearest) {
                    nearest = distance;
                    sentence = " Did you mean " + name + "?";
                }
            }
        }
        return sentence;
    }

    private static int distance(String a, String b) {
        int[] costs = IntStream.rangeClosed(0, b.length()).toArray();
        for (int i = 1; i <= a.length(); i++) {
            int diagonal = costs[0];
            costs[0] = i;
            for (int j = 1; j <= b.length(); j++) {
                int replace = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                diagonal = costs[j];
                costs[j] = Math.min(replace, Math.min(costs[j], costs[j - 1]) + 1);
            }
        }
        return costs[b.length()];
    }
}
