package io.sqlxml.cases;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Turns the tagged examples of a Markdown page into cases. The tags are described in {@code cases/README.md}. */
final class ManualPage {
    private static final Pattern EXAMPLE = Pattern.compile(
            "^<!-- test: (?<header>[^\\n]*?)(?:\\n(?<lines>(?s:.*?)))?\\s*-->[ \\t]*$"
                    + "(?:\\n```[^\\n]*\\n(?<block>(?s:.*?))^```|\\n\\n?(?<table>(?:\\|[^\\n]*\\n?)++))?",
            Pattern.MULTILINE);
    private static final Pattern JAVA_URI =
            Pattern.compile("\"\"\"\\s*(sqlxml:(?s:.*?))\"\"\"|\"(sqlxml:(?:[^\"\\\\]|\\\\.)*+)\"");
    private static final Pattern BARE_URI = Pattern.compile("^\\s*(sqlxml:.*)", Pattern.MULTILINE);

    private ManualPage() {}

    static List<Case> cases(String name, String markdown) {
        List<List<Section>> cases = new ArrayList<>(List.of(new ArrayList<>()));
        Matcher example = EXAMPLE.matcher(markdown);
        int found = 0;
        for (; example.find(); found++) {
            Section tag = Section.of(example.group("header"), Objects.requireNonNullElse(example.group("lines"), ""));
            List<Section> current = cases.get(cases.size() - 1);
            switch (tag.kind()) {
                case "reset" -> cases.add(new ArrayList<>());
                case "only" -> current.add(Section.of("about", "only: " + tag.arguments()));
                case "send", "poll" -> {
                    String uri = tag.arguments().isEmpty() ? uriIn(example.group("block")) : tag.arguments();
                    current.add(new Section(tag.kind(), inScratchFolder(uri, current), tag.lines()));
                }
                default -> current.add(Section.of(example.group("header"), textOf(example, tag)));
            }
        }
        assertThat(found).as("tags understood in " + name).isEqualTo(markdown.split("<!-- *test:", -1).length - 1);
        return IntStream.range(0, cases.size())
                .mapToObj(i -> new Case(name + ", example " + (i + 1), cases.get(i)))
                .filter(each -> !each.sections().isEmpty())
                .toList();
    }

    private static String textOf(Matcher example, Section tag) {
        if (example.group("block") != null) {
            return example.group("block");
        }
        if (example.group("table") == null || !tag.lines().isEmpty()) {
            return tag.text();
        }
        List<String> rows = new ArrayList<>(example.group("table")
                .lines()
                .map(row -> Arrays.stream(
                                row.strip().replaceAll("^\\||\\|$", "").split("\\|", -1))
                        .map(cell -> cell.strip().replaceAll("^`(.*)`$", "$1"))
                        .collect(Collectors.joining(" | ")))
                .toList());
        rows.subList(tag.kind().equals("expect maps") ? 1 : 0, 2).clear();
        return String.join("\n", rows);
    }

    private static String uriIn(String block) {
        assertThat(block).as("the block after a send or poll").contains("sqlxml:");
        Matcher java = JAVA_URI.matcher(block.replaceAll("\"\\s*\\+\\s*\"", ""));
        if (java.find()) {
            return Objects.requireNonNullElse(java.group(1), java.group(2))
                    .translateEscapes()
                    .strip();
        }
        return BARE_URI.matcher(block)
                .results()
                .findFirst()
                .orElseThrow()
                .group(1)
                .strip();
    }

    private static String inScratchFolder(String uri, List<Section> earlier) {
        String moved = uri;
        for (Section section : earlier) {
            if (section.kind().equals("file")) {
                String name = section.arguments().split(" ", -1)[0];
                moved = moved.replace("classpath:" + name, "file:" + name)
                        .replace("file:" + name, "file:{dir}/" + name);
            }
        }
        return moved;
    }
}
