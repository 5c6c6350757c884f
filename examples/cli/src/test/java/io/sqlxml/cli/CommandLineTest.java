package io.sqlxml.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

class CommandLineTest {
    @TempDir
    Path folder;

    @BeforeEach
    void writeFiles() throws IOException {
        Files.writeString(folder.resolve("a b+c%41.xsd"), """
                <schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="ship"><complexType>
                <attribute name="no" type="int"/><attribute name="src"/></complexType></element></schema>""");
        Files.writeString(folder.resolve("one.xml"), "<ship no='1'/>");
        Files.writeString(folder.resolve("bad.xml"), "<ship no='2'/>\n<ship no='x'/>");
    }

    private CommandResult run(String... arguments) {
        return CommandResult.in(folder, "<ship no='7'/>", arguments);
    }

    private CommandResult load(String... arguments) {
        return run(Stream.concat(Stream.of("load", "--schema-gen", "a b+c%41.xsd"), Stream.of(arguments))
                .toArray(String[]::new));
    }

    private List<String> ships() {
        return new JdbcTemplate(new DriverManagerDataSource("jdbc:h2:" + folder.resolve("sqlxml")))
                .queryForList("SELECT CONCAT(no, ' ', src) FROM ship ORDER BY no", String.class);
    }

    @Test
    void loadsSeveralFilesAndDropsTheTablesOnlyOnce() {
        load("one.xml");
        CommandResult run = load(
                "--sg-drop-tables",
                "--native-bulk=false",
                "--set",
                "ship.src=${header.h}&?",
                "-p",
                "h=x",
                "one.xml",
                "-");

        assertThat(run.err()).isEmpty();
        assertThat(run.status()).isZero();
        assertThat(run.out()).contains("one.xml: 1 rows, 0 skipped, 0 rejected").containsIgnoringCase("1  ship");
        assertThat(ships()).containsExactly("1 x&?", "7 x&?");
    }

    @Test
    void aDtdAndACatalogAreNamedAsFilesAndWhatIsLeftOutIsShown() throws IOException {
        Files.writeString(folder.resolve("a.dtd"), "<!ENTITY a 'Leith'>");
        Files.writeString(folder.resolve("b.dtd"), "<!ENTITY b '9'>");
        Files.writeString(folder.resolve("c.xml"), "<catalog xmlns='urn:oasis:names:tc:entity:xmlns:xml:catalog'/>");
        Files.writeString(folder.resolve("more.xml"), "<ship no='&b;' src='&a;'><crew/><crew/></ship>");

        CommandResult run = load("more.xml", "--dtd", "a.dtd;b.dtd", "--catalog", "c.xml");

        assertThat(run.out()).contains("Left out of the records: 2.", " 2  ship/crew\n");
        assertThat(ships()).containsExactly("9 Leith");
        assertThat(load("more.xml", "--dtd", "a.dtd;b.dtd", "--undescribed", "fail")
                        .err())
                .contains("At line 1, ship/crew");
    }

    @Test
    void theStatusTellsFailureRejectsAndWrongUsageApart() {
        CommandResult failed = load("bad.xml");

        assertThat(failed.status()).isEqualTo(1);
        assertThat(failed.err()).hasLineCount(1).startsWith("sqlxml: bad.xml: At line 2");
        assertThat(load("bad.xml", "--max-errors", "1").status()).isEqualTo(3);
        assertThat(load("one.xml", "--root", "r").status()).isEqualTo(2);
        assertThat(load("one.xml", "--max-errors", "many").status()).isEqualTo(2);
        assertThat(run().status()).isEqualTo(2);
        assertThat(load("one.xml", "none.xml").err()).contains("none.xml is not a file");
        assertThat(ships()).containsExactly("2 ");
    }

    @Test
    void anOutputFileAppearsWholeOrNotAtAll() {
        assertThat(run("explain", "a b+c%41.xsd", "-o", "out.txt")).isEqualTo(new CommandResult(0, "", ""));
        assertThat(load("one.xml", "bad.xml", "-o", "out.txt").status()).isEqualTo(1);

        assertThat(folder.resolve("out.txt"))
                .hasContent(run("explain", "a b+c%41.xsd").out());
        assertThat(folder).isDirectoryNotContaining("glob:**/.sqlxml-*");
    }

    @Test
    void explainCreatesNoDatabaseAndHelpListsOnlyTheCommandsOwnOptions() {
        assertThat(run("explain", "a b+c%41.xsd", "one.xml", "--diagram").out()).contains("ship/@no", "erDiagram");
        assertThat(folder.resolve("sqlxml.mv.db")).doesNotExist();
        assertThat(run("load", "--help").out())
                .contains("-h, --help")
                .doesNotContain("${picocli")
                .contains("--late-keys", "--max-depth")
                .doesNotContain("--root", "--delay");
    }

    @Test
    void theBarShowsTheShareThatHasBeenRead() throws IOException {
        ByteArrayOutputStream screen = new ByteArrayOutputStream();
        ProgressBar bar = new ProgressBar(new PrintStream(screen, true, UTF_8), true);
        bar.start(folder.resolve("one.xml").toFile());
        bar.onProgress(7, 1200);

        assertThat(screen.toString(UTF_8)).isEqualTo("\r[###############...............] 50% 0 MB, 1,200 rows");
    }
}
