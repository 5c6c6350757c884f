package io.sqlxml.internal.db;

import io.sqlxml.internal.error.Failure;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Parses and matches SQL identifiers as users write them: bare, or delimited by {@code [ ]} or double quotes. */
public final class Identifiers {
    private Identifiers() {}

    /** One name, without its delimiters. */
    public static String single(String text) {
        return split(text, c -> false).get(0);
    }

    /** The names in a list that is separated by white space. */
    public static List<String> list(String text) {
        return split(text, Character::isWhitespace).stream()
                .filter(name -> !name.isEmpty())
                .toList();
    }

    static List<String> split(String text, IntPredicate separator) {
        List<String> names = new ArrayList<>();
        int at = 0;
        do {
            while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
                at++;
            }
            StringBuilder delimited = new StringBuilder();
            if (text.startsWith("[", at) || text.startsWith("\"", at)) {
                at = readDelimited(text, at, delimited);
            }
            int start = at;
            while (at < text.length() && !separator.test(text.charAt(at))) {
                at++;
            }
            names.add(delimited + text.substring(start, at).strip());
        } while (at++ < text.length());
        return names;
    }

    private static int readDelimited(String text, int open, StringBuilder name) {
        char close = text.charAt(open) == '[' ? ']' : '"';
        for (int at = open + 1; at < text.length(); at++) {
            if (text.charAt(at) == close && (++at == text.length() || text.charAt(at) != close)) {
                return at;
            }
            name.append(text.charAt(at));
        }
        throw Failure.definition("The name " + text + " lacks its closing " + close + ". Add it.");
    }

    /**
     * Finds a candidate by name. It tries the exact name, then {@link Dialect#storedName}, then each of those in any
     * letter case.
     */
    public static <T> Optional<T> match(
            String name, Collection<T> candidates, Function<T, String> nameOf, Dialect dialect) {
        String stored = dialect.storedName(name);
        return Stream.<Predicate<String>>of(
                        name::equals, stored::equals, name::equalsIgnoreCase, stored::equalsIgnoreCase)
                .flatMap(test -> candidates.stream().filter(candidate -> test.test(nameOf.apply(candidate))))
                .findFirst();
    }
}
