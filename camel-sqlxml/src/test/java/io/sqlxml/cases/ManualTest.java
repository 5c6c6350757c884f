package io.sqlxml.cases;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Runs the examples of the README and the manual. {@code -Dpages=loading,mappings} picks pages by their start. */
class ManualTest {
    @TestFactory
    Stream<DynamicTest> examples() throws IOException {
        List<String> wanted = List.of(System.getProperty("pages", "").split(",", -1));
        List<Case> cases = new ArrayList<>();
        try (Stream<Path> manual = Files.list(Path.of("../src-docs"))) {
            for (Path page : Stream.concat(Stream.of(Path.of("../README.md")), manual.sorted())
                    .toList()) {
                String name = page.getFileName().toString();
                if (name.endsWith(".md") && wanted.stream().anyMatch(name::startsWith)) {
                    cases.addAll(ManualPage.cases(name, Files.readString(page)));
                }
            }
        }
        assertThat(cases).isNotEmpty();
        return cases.stream().flatMap(each -> each.tests(List.of(WritePath.DEFAULT)));
    }
}
