package io.sqlxml.internal.tsql.syntax;

import io.sqlxml.internal.db.RowLock;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.error.SpellingSuggestions;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The hints of one table that ask for locks. The others are left out, because they only tune SQL Server's plan or ask
 * for no more than a read of committed rows gives.
 */
public record TableHints(Set<String> locking) {
    public static final TableHints NONE = new TableHints(Set.of());

    private static final Set<String> UPDATING = Set.of("UPDLOCK", "XLOCK", "TABLOCKX");
    private static final Set<String> SHARING = Set.of("READPAST", "REPEATABLEREAD", "READCOMMITTEDLOCK");
    private static final Set<String> TABLE_OR_RANGE = Set.of("TABLOCK", "TABLOCKX", "HOLDLOCK", "SERIALIZABLE");
    private static final Set<String> UNLOCKED = Set.of("NOLOCK", "READUNCOMMITTED");

    /** These take no lock themselves, but change those that other hints take. */
    private static final Set<String> MODIFYING = Set.of("NOWAIT", "PAGLOCK");

    private static final Set<String> WITHOUT_EFFECT = Set.of(
            "ROWLOCK",
            "READCOMMITTED",
            "SNAPSHOT",
            "INDEX",
            "FORCESEEK",
            "FORCESCAN",
            "NOEXPAND",
            "FASTFIRSTROW",
            "SPATIAL_WINDOW_MAX_CELLS",
            "KEEPIDENTITY",
            "KEEPDEFAULTS",
            "IGNORE_CONSTRAINTS",
            "IGNORE_TRIGGERS");

    private static final Set<String> ALL = Stream.of(
                    UPDATING, SHARING, TABLE_OR_RANGE, UNLOCKED, MODIFYING, WITHOUT_EFFECT)
            .flatMap(Set::stream)
            .collect(Collectors.toCollection(TreeSet::new));

    /** Parses the hints that come next, if any: {@code WITH (...)}, or the older {@code (...)} and {@code HOLDLOCK}. */
    static void parse(TokenStream in, Set<String> names) {
        if (in.accept("HOLDLOCK")) {
            names.add("HOLDLOCK");
        }
        if (in.accept("WITH", "(") || (isOldForm(in) && in.accept("("))) {
            parseList(in, names);
        }
    }

    private static boolean isOldForm(TokenStream in) {
        return in.peek(1).category() == Token.Category.WORD
                && ALL.contains(in.peek(1).upper());
    }

    /** Parses hints up to and including the closing parenthesis. The commas between them are optional. */
    static void parseList(TokenStream in, Set<String> names) {
        while (!in.accept(")")) {
            if (!in.lookingAt(Token.Category.WORD) && !in.lookingAt(Token.Category.NAME)) {
                throw in.expected("a table hint");
            }
            String name = in.peek().upper();
            if (!ALL.contains(name)) {
                throw in.fault(
                        "There is no table hint " + Failure.quote(in.peek().text()) + "."
                                + SpellingSuggestions.didYouMean(name, ALL) + " Correct or remove it.");
            }
            names.add(in.next().upper());
            if (in.accept("=") && !in.lookingAt("(")) {
                in.next();
            } else if (in.lookingAt("(")) {
                in.skipParentheses();
            }
            in.accept(",");
        }
    }

    /** Fails, at the stream's line, if the hints contradict each other. */
    static TableHints of(Set<String> names, TokenStream in) {
        Set<String> locking = new TreeSet<>(names);
        locking.removeAll(WITHOUT_EFFECT);
        if (locking.removeAll(UNLOCKED)) {
            // With NOLOCK, TABLOCK takes no lock and only allows another order of scanning.
            locking.remove("TABLOCK");
            if (!MODIFYING.containsAll(locking)) {
                throw in.fault(
                        "The table hints " + String.join(", ", names) + " conflict. Keep either NOLOCK or the locks.");
            }
        }
        return MODIFYING.containsAll(locking) ? NONE : new TableHints(Collections.unmodifiableSet(locking));
    }

    public boolean locks() {
        return !locking.isEmpty();
    }

    /** Whether the locks keep others from taking the same ones, so that they reserve the rows. */
    public boolean reserves() {
        return !Collections.disjoint(locking, UPDATING);
    }

    /** The hints that lock more than rows: a page, a range of keys or the table. */
    public List<String> beyondRows() {
        return locking.stream()
                .filter(name -> TABLE_OR_RANGE.contains(name) || name.equals("PAGLOCK"))
                .toList();
    }

    public RowLock rowLock() {
        return new RowLock(
                locking.contains("XLOCK")
                        ? RowLock.Strength.EXCLUSIVE
                        : reserves() ? RowLock.Strength.UPDATE : RowLock.Strength.SHARE,
                locking.contains("READPAST")
                        ? RowLock.WaitPolicy.SKIP_LOCKED
                        : locking.contains("NOWAIT") ? RowLock.WaitPolicy.NOWAIT : RowLock.WaitPolicy.WAIT);
    }

    @Override
    public String toString() {
        return "WITH (" + String.join(", ", locking) + ")";
    }
}
