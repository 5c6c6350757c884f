package io.sqlxml.compatibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ListingTest {
    @TempDir
    Path folder;

    @Test
    void aFactWithoutALineFailsAndIsNotAdded() throws IOException {
        Path file = Files.writeString(folder.resolve("facts.txt"), "kept\n");

        assertThatThrownBy(() -> new Listing(file).check(Set.of("added", "kept"), Set.of(), false))
                .hasMessageContainingAll("\"added\"", "-Dupdate");
        assertThat(file).hasContent("kept\n");
    }

    @Test
    void anUpdateAddsLinesAndStillFailsOnOneThatIsNoLongerTrue() throws IOException {
        Path file = Files.writeString(folder.resolve("facts.txt"), "inherited\nkept\nremoved\n");

        assertThatThrownBy(() -> new Listing(file).check(Set.of("added", "kept"), Set.of("inherited", "other"), true))
                .hasMessageContainingAll("[\"removed\"]", "no longer true");
        assertThat(file).hasContent("added\ninherited\nkept\nremoved\n");
    }
}
