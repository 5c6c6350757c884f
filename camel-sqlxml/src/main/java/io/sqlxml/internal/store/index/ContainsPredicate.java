package io.sqlxml.internal.store.index;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.store.tree.XmlNode;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The search condition of CONTAINS. It serves one thread. */
public final class ContainsPredicate {
    private static final Pattern TOKEN = Pattern.compile("\"[^\"]*+\"|[^\\s\"()&|!,~]++|\\S");
    private static final Set<String> NO_TERMS =
            Set.of("", "AND", "OR", "NOT", "NEAR", "(", ")", "&", "|", "!", ",", "~", "\"");
    private static final int DEEPEST = 64;

    /** Tests the words of a document's text nodes, and says what an index has to hold for that. */
    private record SearchTerm(Predicate<List<List<String>>> test, Function<FullTextIndex, IndexCondition> need) {}

    private final WordBreaker words = new WordBreaker();
    private final String condition;
    private final Deque<String> tokens = new ArrayDeque<>();
    private final SearchTerm whole;

    /** Throws a failure of definition if the condition cannot be read. */
    public ContainsPredicate(String condition) {
        this.condition = condition;
        TOKEN.matcher(condition).results().forEach(token -> tokens.add(token.group()));
        whole = disjunction(0);
        if (!tokens.isEmpty()) {
            throw expected("AND, OR or AND NOT");
        }
    }

    public boolean matches(XmlNode document) {
        return whole.test.test(words.of(document));
    }

    public IndexCondition need(FullTextIndex index) {
        return whole.need.apply(index);
    }

    private boolean take(String token) {
        return token.equalsIgnoreCase(tokens.peek()) && tokens.poll() != null;
    }

    private void expect(String token) {
        if (!take(token)) {
            throw expected(token);
        }
    }

    private Failure expected(String what) {
        return Failure.definition("The condition " + Failure.quote(condition) + " of CONTAINS has a syntax error: it "
                + (tokens.isEmpty() ? "ends" : "has " + Failure.quote(tokens.peek())) + " where " + what
                + " should stand. Put a phrase in double quotes.");
    }

    private SearchTerm disjunction(int depth) {
        List<SearchTerm> parts = new ArrayList<>();
        do {
            parts.add(conjunction(depth));
        } while (take("OR") || take("|"));
        return either(parts);
    }

    private static SearchTerm either(List<SearchTerm> parts) {
        return new SearchTerm(
                texts -> parts.stream().anyMatch(part -> part.test.test(texts)),
                index -> IndexCondition.either(
                        parts.stream().map(part -> part.need.apply(index)).toList()));
    }

    private SearchTerm conjunction(int depth) {
        List<SearchTerm> parts = new ArrayList<>(List.of(term(depth)));
        while (take("AND") || take("&")) {
            parts.add(
                    take("NOT") || take("!")
                            ? new SearchTerm(term(depth).test.negate(), index -> IndexCondition.NOTHING)
                            : term(depth));
        }
        return new SearchTerm(
                texts -> parts.stream().allMatch(part -> part.test.test(texts)),
                index -> IndexCondition.all(
                        parts.stream().map(part -> part.need.apply(index)).toList()));
    }

    private SearchTerm term(int depth) {
        if (depth < DEEPEST && take("(")) {
            SearchTerm inner = disjunction(depth + 1);
            expect(")");
            return inner;
        } else if (take("FORMSOF")) {
            expect("(");
            expect("INFLECTIONAL");
            List<SearchTerm> forms = new ArrayList<>();
            do {
                expect(",");
                forms.add(simpleTerm());
            } while (!take(")"));
            return either(forms);
        }
        return simpleTerm();
    }

    private SearchTerm simpleTerm() {
        if (NO_TERMS.contains(Objects.requireNonNullElse(tokens.peek(), "").toUpperCase(Locale.ROOT))) {
            throw expected("a word, a \"phrase\" or a \"prefix*\"");
        }
        String term = tokens.remove();
        List<String> sought = words.of(term);
        if (sought.isEmpty()) {
            return new SearchTerm(texts -> false, index -> index.has(""));
        } else if (term.matches("(?s)\".*\\*\\s*\"")) {
            return phrase(sought, String::startsWith, FullTextIndex::hasPrefix);
        } else if (sought.size() > 1) {
            return phrase(sought, String::equals, FullTextIndex::has);
        }
        List<String> stems = words.stems(sought.get(0));
        return new SearchTerm(
                texts -> texts.stream()
                        .flatMap(List::stream)
                        .anyMatch(word -> !Collections.disjoint(stems, words.stems(word))),
                index -> IndexCondition.either(stems.stream().map(index::has).toList()));
    }

    private static SearchTerm phrase(
            List<String> sought,
            java.util.function.BiPredicate<String, String> fits,
            BiFunction<FullTextIndex, String, IndexCondition> need) {
        Predicate<List<String>> inText = text -> IntStream.rangeClosed(0, text.size() - sought.size())
                .anyMatch(start ->
                        IntStream.range(0, sought.size()).allMatch(i -> fits.test(text.get(start + i), sought.get(i))));
        return new SearchTerm(
                texts -> texts.stream().anyMatch(inText),
                index -> IndexCondition.all(
                        sought.stream().map(word -> need.apply(index, word)).toList()));
    }
}
