package io.sqlxml.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class QueryCommandTest {
    @TempDir
    Path folder;

    @Test
    void sqlArrivesWhole() {
        String sql = "SELECT 'a?b={{c}}&%41 ${d}' AS x,\n:#p AS y -- why?\nFOR XML RAW";
        String xml = "<r><row x=\"a?b={{c}}&amp;%41 ${d}\" y=\"@e=f\"/></r>";

        assertThat(CommandResult.in(folder, "", "query", sql, "-p", "p=@e=f", "--root", "r"))
                .isEqualTo(new CommandResult(0, xml, ""));
        assertThat(CommandResult.in(folder, sql, "query", "-", "-p", "p=@e=f", "--root=r"))
                .isEqualTo(new CommandResult(0, xml, ""));
    }
}
