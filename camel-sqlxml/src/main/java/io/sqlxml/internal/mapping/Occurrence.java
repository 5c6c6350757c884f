package io.sqlxml.internal.mapping;

import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.namespace.QName;

/**
 * How often and on what conditions a declaration can occur in the element that holds it.
 *
 * @param branches the branches that lead to it, outermost first
 * @param derivedTypes the values of {@code xsi:type} that bring it; empty if the declared type has it
 */
record Occurrence(boolean repeats, List<Branch> branches, Set<QName> derivedTypes) {
    static final Occurrence ONCE = new Occurrence(false, List.of(), Set.of());

    /**
     * A set of alternatives: the branches of an {@code xs:choice}, the members of a substitution group, or the types that
     * derive from one base. It is compared by identity.
     */
    static final class BranchSet {
        /** Whether an element may hold several of its branches. */
        private final boolean repeats;

        BranchSet(boolean repeats) {
            this.repeats = repeats;
        }
    }

    record Branch(BranchSet choice, int index) {}

    Occurrence repeatedIf(boolean more) {
        return new Occurrence(repeats || more, branches, derivedTypes);
    }

    Occurrence in(BranchSet choice, int index) {
        return withBranches(Stream.concat(branches.stream(), Stream.of(new Branch(choice, index)))
                .toList());
    }

    Occurrence withBranches(List<Branch> others) {
        return new Occurrence(repeats, others, derivedTypes);
    }

    /** The occurrence of a node that is declared both here and there. */
    Occurrence or(Occurrence other) {
        int common = commonBranches(other);
        return new Occurrence(
                repeats || other.repeats,
                branches.subList(0, common),
                Set.copyOf(Stream.concat(derivedTypes.stream(), other.derivedTypes.stream())
                        .toList()));
    }

    /**
     * Whether the two stand in different branches of one choice.
     *
     * @param rows whether both are rows. A choice that repeats counts only for those, since it is made anew for each row.
     */
    boolean isAlternativeTo(Occurrence other, boolean rows) {
        int common = commonBranches(other);
        if (common == Math.min(branches.size(), other.branches.size())) {
            return false;
        }
        BranchSet choice = branches.get(common).choice;
        return choice.equals(other.branches.get(common).choice) && (rows || !choice.repeats);
    }

    private int commonBranches(Occurrence other) {
        return (int) IntStream.range(0, Math.min(branches.size(), other.branches.size()))
                .takeWhile(i -> branches.get(i).equals(other.branches.get(i)))
                .count();
    }
}
