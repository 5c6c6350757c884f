package io.sqlxml.cases;

import io.sqlxml.testing.Engine;
import io.sqlxml.testing.Rig;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;

/** Steps that drive the endpoints against an empty schema. The format is in {@code cases/README.md}. */
record Case(String name, List<Section> sections) {
    static Case parse(String name, String text) {
        return new Case(
                name,
                Arrays.stream(("\n" + text).split("\n=== ", -1))
                        .skip(1)
                        .map(part -> (part + "\n").split("\n", 2))
                        .map(part -> Section.of(part[0], part[1]))
                        .toList());
    }

    boolean runsOn(Engine engine) {
        return sections.stream()
                .filter(section -> section.kind().equals("about"))
                .flatMap(about -> about.values("only").stream())
                .allMatch(only -> only.contains(engine.name().toLowerCase(Locale.ROOT)));
    }

    boolean writesRows() {
        return sections.stream().anyMatch(section -> WritePath.applies(section.arguments()));
    }

    /** One test for each database and each of the paths that makes a difference there. */
    Stream<DynamicTest> tests(List<WritePath> paths) {
        return tests(Engine.available(), paths);
    }

    Stream<DynamicTest> tests(List<Engine> engines, List<WritePath> paths) {
        return engines.stream()
                .filter(this::runsOn)
                .flatMap(engine -> paths.stream()
                        .filter(path -> path == WritePath.DEFAULT || (writesRows() && path.differsOn(engine)))
                        .map(path -> test(engine, path)));
    }

    private DynamicTest test(Engine engine, WritePath path) {
        String title = name + " on " + engine + ", " + path;
        return DynamicTest.dynamicTest(title, () -> {
            System.setProperty(WritePath.ALWAYS_BULK, String.valueOf(path == WritePath.BULK));
            try (Rig rig = new Rig(engine)) {
                new CaseRun(rig, path).run(title, sections);
            } finally {
                System.clearProperty(WritePath.ALWAYS_BULK);
            }
        });
    }
}
