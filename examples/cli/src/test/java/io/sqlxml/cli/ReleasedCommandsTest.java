package io.sqlxml.cli;

import static org.assertj.core.api.SoftAssertions.assertSoftly;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;

/** Scripts written against a release keep working. -Dupdate adds new lines to the listing, and never removes one. */
class ReleasedCommandsTest {
    private static final Path LISTING = Path.of("src", "test", "resources", "released", "commands.txt");

    @Test
    void theCommandsAndFlagsAreAsListed() throws IOException {
        Set<String> facts = CommandFacts.all();
        SortedSet<String> listed = new TreeSet<>(Files.readAllLines(LISTING));
        if (System.getProperty("update") != null && listed.addAll(facts)) {
            Files.writeString(LISTING, String.join("\n", listed) + "\n");
        }

        assertSoftly(softly -> {
            softly.assertThat(listed.stream().filter(line -> !facts.contains(line)))
                    .as("Lines of %s that are no longer true. Scripts rely on them, so change the code back", LISTING)
                    .isEmpty();
            softly.assertThat(facts.stream().filter(fact -> !listed.contains(fact)))
                    .as(
                            "Interface that %s lacks. If it is to be kept in every release, run this test with -Dupdate",
                            LISTING)
                    .isEmpty();
        });
    }
}
