package io.sqlxml.cases;

import static org.assertj.core.api.Assertions.assertThat;

import io.sqlxml.testing.Engine;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Runs the files under {@code src/test/resources/cases}. {@code -Dcases=load,view/xpath} picks some by their start. */
class CasesTest {
    private static final Path ROOT = Path.of("src/test/resources/cases");

    @TestFactory
    Stream<DynamicTest> cases() throws IOException {
        List<String> wanted = List.of(System.getProperty("cases", "").split(",", -1));
        List<Case> cases = new ArrayList<>();
        try (Stream<Path> files = Files.walk(ROOT)) {
            for (Path file : files.sorted().toList()) {
                String name = ROOT.relativize(file).toString().replace(File.separatorChar, '/');
                if (name.endsWith(".case") && wanted.stream().anyMatch(name::startsWith)) {
                    cases.add(Case.parse(name, Files.readString(file)));
                }
            }
        }
        assertThat(cases)
                .isNotEmpty()
                .allSatisfy(each -> assertThat(each.sections())
                        .as(each.name())
                        .anyMatch(section -> section.kind().startsWith("expect")));
        return cases.stream().flatMap(each -> each.tests(enginesFor(each), List.of(WritePath.values())));
    }

    /** The store's cases run only on the databases on which every feature is tested. */
    private static List<Engine> enginesFor(Case each) {

        return Engine.forCases().stream()
                .filter(engine ->
                        Engine.available().contains(engine) || !each.name().startsWith("store/"))
                .toList();
    }
}
