package io.sqlxml.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs the blocks of the manual that are tagged {@code <!-- cli -->}, in a folder with the files of their page. */
class ManualCommandsTest {
    private static final Pattern BLOCK = Pattern.compile(
            "^<!-- (?:cli|test: file (\\S+)) -->\\n```[^\\n]*\\n(.*?)^```", Pattern.MULTILINE | Pattern.DOTALL);
    private static final Pattern WORD = Pattern.compile("\"([^\"]*)\"|'([^']*)'|(\\S+)");

    static List<Path> pages() throws IOException {
        try (Stream<Path> manual = Files.list(Path.of("../../src-docs"))) {
            List<Path> pages =
                    new ArrayList<>(manual.filter(Files::isRegularFile).sorted().toList());
            pages.add(Path.of("../../README.md"));
            List<Path> tagged = new ArrayList<>();
            for (Path page : pages) {
                if (page.toString().endsWith(".md") && Files.readString(page).contains("\n<!-- cli -->\n")) {
                    tagged.add(page);
                }
            }
            return tagged;
        }
    }

    @ParameterizedTest
    @MethodSource("pages")
    void commandsPrintWhatThePageShows(Path page, @TempDir Path folder) throws IOException {
        for (MatchResult block : BLOCK.matcher(Files.readString(page)).results().toList()) {
            if (block.group(1) != null) {
                Files.createDirectories(folder.resolve(block.group(1)).getParent());
                Files.writeString(folder.resolve(block.group(1)), block.group(2));
                continue;
            }
            Arrays.stream(block.group(2).replace("\\\n", " ").split("(?m)^\\$ sqlxml ", -1))
                    .skip(1)
                    .map(example -> example.split("\n", 2))
                    .forEach(example -> check(folder, example[0], example[1]));
        }
    }

    private static void check(Path folder, String command, String shown) {
        CommandResult run = CommandResult.in(
                folder,
                "",
                WORD.matcher(command)
                        .results()
                        .map(word -> word.group(word.group(1) != null ? 1 : word.group(2) != null ? 2 : 3))
                        .toArray(String[]::new));
        String expected = Arrays.stream(timeless(shown).split("(?m)^\\s*\\.\\.\\.$\\n?", -1))
                .map(Pattern::quote)
                .collect(Collectors.joining("(?s:.*)"));

        assertThat(timeless(run.out() + run.err())).as(command).matches(expected);
    }

    private static String timeless(String text) {
        return text.replace("\r\n", "\n").replaceAll("\\d+\\.\\d s\\b", "0.0 s").strip();
    }
}
