package io.sqlxml.compatibility;

import static org.assertj.core.api.SoftAssertions.assertSoftly;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;

/** A sorted file of facts about the interface, one a line, which may only grow. */
record Listing(Path file) {
    /**
     * Fails if a line is no longer true, or if a fact has no line.
     *
     * @param facts those that the file has to hold
     * @param alsoTrue further facts that it may hold
     * @param update whether to add the missing lines first; none is ever removed
     */
    void check(Set<String> facts, Set<String> alsoTrue, boolean update) throws IOException {
        SortedSet<String> listed = new TreeSet<>(Files.readAllLines(file));
        if (update && listed.addAll(facts)) {
            Files.writeString(file, String.join("\n", listed) + "\n");
        }
        assertSoftly(softly -> {
            softly.assertThat(listed.stream().filter(line -> !facts.contains(line) && !alsoTrue.contains(line)))
                    .as("Lines of %s that are no longer true. Programs rely on them, so change the code back", file)
                    .isEmpty();
            softly.assertThat(facts.stream().filter(fact -> !listed.contains(fact)))
                    .as(
                            "Interface that %s lacks. If it is to be kept in every release, run this test with -Dupdate",
                            file)
                    .isEmpty();
        });
    }
}
