package io.sqlxml.internal.store.index;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.store.tree.NodeSource;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The parsed search condition of a full-text CONTAINS, such as {@code "data*" AND NOT xml}. It can test a document, and
 * can say what to look up in the full-text index. Not thread-safe.
 */
public final class ContainsPredicate {
    private static final Pattern TOKEN = Pattern.compile("\"[^\"]*+\"|[^\\s\"()&|!,~]++|\\S");
    private static final Set<String> NO_TERMS =
            Set.of("", "AND", "OR", "NOT", "NEAR", "(", ")", "&", "|", "!", ",", "~", "\"");
    private static final int MAX_DEPTH = 64;

    /** A part of the condition: a test on the set of phrases found, and the index condition that a match implies. */
    private record SearchTerm(Predicate<BitSet> test, Function<FullTextIndex, IndexCondition> indexCondition) {}

    /** One or more words that must follow each other in a text node. {@code fits} tests a word against a sought one. */
    private record PhraseMatcher(List<String> sought, BiPredicate<String, String> fits) {
        boolean isAtEndOf(List<String> words) {
            int start = words.size() - sought.size();
            return start >= 0
                    && IntStream.range(0, sought.size()).allMatch(i -> fits.test(words.get(start + i), sought.get(i)));
        }
    }

    private final WordBreaker wordBreaker = new WordBreaker();
    private final String condition;
    private final Deque<String> tokens = new ArrayDeque<>();
    private final List<PhraseMatcher> phrases = new ArrayList<>();
    private final SearchTerm root;

    /** Parses the condition, or throws a definition failure. */
    public ContainsPredicate(String condition) {
        this.condition = condition;
        TOKEN.matcher(condition).results().forEach(token -> tokens.add(token.group()));
        root = disjunction(0);
        if (!tokens.isEmpty()) {
            throw expected("AND, OR or AND NOT");
        }
    }

    public boolean matches(NodeSource document) {
        int longest =
                phrases.stream().mapToInt(phrase -> phrase.sought.size()).max().orElse(0);
        BitSet found = new BitSet();
        document.forEachText(text -> {
            List<String> lastWords = new ArrayList<>();
            wordBreaker.forEachWord(text, word -> {
                lastWords.add(word);
                if (lastWords.size() > longest) {
                    lastWords.remove(0);
                }
                for (int i = found.nextClearBit(0); i < phrases.size(); i = found.nextClearBit(i + 1)) {
                    found.set(i, phrases.get(i).isAtEndOf(lastWords));
                }
            });
        });
        return root.test.test(found);
    }

    public IndexCondition indexCondition(FullTextIndex index) {
        return root.indexCondition.apply(index);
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
        return anyOf(parts);
    }

    private static SearchTerm anyOf(List<SearchTerm> parts) {
        return new SearchTerm(
                found -> parts.stream().anyMatch(part -> part.test.test(found)),
                index -> IndexCondition.anyOf(parts.stream()
                        .map(part -> part.indexCondition.apply(index))
                        .toList()));
    }

    private SearchTerm conjunction(int depth) {
        List<SearchTerm> parts = new ArrayList<>(List.of(term(depth)));
        while (take("AND") || take("&")) {
            parts.add(
                    take("NOT") || take("!")
                            ? new SearchTerm(term(depth).test.negate(), index -> IndexCondition.ALL_ROWS)
                            : term(depth));
        }
        return new SearchTerm(
                found -> parts.stream().allMatch(part -> part.test.test(found)),
                index -> IndexCondition.allOf(parts.stream()
                        .map(part -> part.indexCondition.apply(index))
                        .toList()));
    }

    private SearchTerm term(int depth) {
        if (depth < MAX_DEPTH && take("(")) {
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
            return anyOf(forms);
        }
        return simpleTerm();
    }

    private SearchTerm simpleTerm() {
        if (NO_TERMS.contains(Objects.requireNonNullElse(tokens.peek(), "").toUpperCase(Locale.ROOT))) {
            throw expected("a word, a \"phrase\" or a \"prefix*\"");
        }
        String term = tokens.remove();
        List<String> sought = new ArrayList<>();
        wordBreaker.forEachWord(term, sought::add);
        if (sought.isEmpty()) {
            return new SearchTerm(found -> false, index -> index.has(""));
        } else if (term.matches("(?s)\".*\\*\\s*\"")) {
            return phrase(sought, String::startsWith, FullTextIndex::hasPrefix);
        } else if (sought.size() > 1) {
            return phrase(sought, String::equals, FullTextIndex::has);
        }
        List<String> stems = wordBreaker.stems(sought.get(0));
        return new SearchTerm(
                isFound(new PhraseMatcher(
                        sought, (word, unused) -> !Collections.disjoint(stems, wordBreaker.stems(word)))),
                index -> IndexCondition.anyOf(stems.stream().map(index::has).toList()));
    }

    /** Adds the phrase to those that are looked for, and returns the test for it. */
    private Predicate<BitSet> isFound(PhraseMatcher phrase) {
        int position = phrases.size();
        phrases.add(phrase);
        return found -> found.get(position);
    }

    private SearchTerm phrase(
            List<String> sought,
            BiPredicate<String, String> fits,
            BiFunction<FullTextIndex, String, IndexCondition> indexCondition) {
        return new SearchTerm(
                isFound(new PhraseMatcher(sought, fits)),
                index -> IndexCondition.allOf(sought.stream()
                        .map(word -> indexCondition.apply(index, word))
                        .toList()));
    }
}
