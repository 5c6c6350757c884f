package io.sqlxml.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.sqlxml.internal.db.Database;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.forxml.ForXmlQuery;
import io.sqlxml.internal.forxml.OutputSettings;
import io.sqlxml.internal.io.Limits;
import io.sqlxml.internal.io.TempFolder;
import io.sqlxml.internal.tsql.translate.Arguments;
import io.sqlxml.internal.xml.IllegalCharacters;
import io.sqlxml.testing.Engine;
import io.sqlxml.testing.Rig;
import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;

/** The T-SQL reader, its translation and FOR XML, over the cases' tables in H2, as a user who may only read them. */
public final class QueryFuzz {
    private static final OutputSettings OUTPUT = new OutputSettings(
            null, false, UTF_8, false, IllegalCharacters.FAIL, false, Limits.DEFAULT, TempFolder.of(null), false);

    private static Database database;

    private QueryFuzz() {}

    public static List<String> seeds() throws IOException {
        return Fuzz.sections("query", "file \\S+\\.sql");
    }

    public static void fuzzerTestOneInput(byte[] input) throws IOException, SQLException {
        try {
            ForXmlQuery query = new ForXmlQuery(new String(input, UTF_8), OUTPUT);
            query.run(database(), Arguments.of(query.parameters(), parameter -> "1"), 1000)
                    .close();
        } catch (Failure refusal) {
            assertThat(refusal.kind()).isNotEqualTo(Failure.Kind.ENVIRONMENT);
        }
    }

    private static Database database() throws IOException, SQLException {
        if (database == null) {
            String url = "jdbc:h2:mem:fuzz";
            try (Connection owner = DriverManager.getConnection(url + ";DB_CLOSE_DELAY=-1");
                    Statement statement = owner.createStatement()) {
                Set<String> made = new HashSet<>();
                for (String script : Fuzz.sections("query", "sql")) {
                    // Several cases have a table of one name; the first keeps it.
                    List<String> tables = Pattern.compile("CREATE TABLE (\\w+)")
                            .matcher(script)
                            .results()
                            .map(table -> table.group(1).toUpperCase(Locale.ROOT))
                            .toList();
                    if (Collections.disjoint(made, tables)) {
                        made.addAll(tables);
                        statement.execute(Rig.spell(Engine.H2, script));
                    }
                }
                statement.execute("CREATE USER reader PASSWORD ''; GRANT SELECT ON SCHEMA PUBLIC TO reader");
            }
            database = new Database(new SingleConnectionDataSource(url + ";QUERY_TIMEOUT=500", "reader", "", true));
        }
        return database;
    }
}
