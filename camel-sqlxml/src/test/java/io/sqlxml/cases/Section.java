package io.sqlxml.cases;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One step of a case: {@code === KIND ARGUMENTS} and the lines below it, less any blank ones at the end. */
record Section(String kind, String arguments, List<String> lines) {
    private static final Pattern HEADER = Pattern.compile("(expect \\w+|\\w+)(.*)");

    static Section of(String header, String text) {
        Matcher parts = HEADER.matcher(header.strip());
        if (!parts.matches()) {
            throw new IllegalArgumentException("Not the header of a section: " + header);
        }
        String kept = ("\n" + text).replaceFirst("(?:\\n[ \\t]*+)++\\z", "");
        return new Section(
                parts.group(1),
                parts.group(2).strip(),
                kept.isEmpty() ? List.of() : List.of(kept.substring(1).split("\n", -1)));
    }

    String text() {
        return String.join("\n", lines);
    }

    /** The values of the lines that read {@code name: value}. */
    List<String> values(String name) {
        return lines.stream()
                .filter(line -> line.startsWith(name + ":"))
                .map(line -> line.substring(name.length() + 1).replaceFirst("^ ", ""))
                .toList();
    }

    @Override
    public String toString() {
        return (kind + " " + arguments).strip();
    }
}
