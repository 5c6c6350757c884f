package io.sqlxml.internal.tsql.translate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sqlxml.internal.db.Database;
import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.tsql.syntax.SelectStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SelectStatementTest {
    private static final String SAMPLE =
            "WITH XMLNAMESPACES ( 'u' AS p ) , w AS ( SELECT a , b FROM t ) SELECT DISTINCT TOP 3 w . * ,"
                    + " x = CASE WHEN a IN ( 1 , :#p ) THEN b + 'x' ELSE NULL END , STUFF ( ( SELECT CAST ( a AS varchar ( 9 ) ) FROM t u"
                    + " WHERE u . a = w . a FOR XML PATH ( '' ) , TYPE ) . value ( '.' , 'text' ) , 1 , 1 , '' ) [y] FROM w LEFT JOIN"
                    + " ( VALUES ( 1 ) ) v ( c ) ON c = - a WHERE b LIKE '[a]' ORDER BY 1 DESC FOR XML RAW , ROOT ( 'r' )";

    @Test
    void endsAnyInputInAResultOrAFailure() throws SQLException {
        Random random = new Random(11);
        List<String> words = List.of(SAMPLE.split(" ", -1));
        int translated = 0;
        try (Session session =
                new Database(new org.springframework.jdbc.datasource.DriverManagerDataSource("jdbc:h2:mem:")).open()) {
            session.execute("CREATE TABLE t (a INT, b VARCHAR(9))");
            for (int round = 0; round < 20_000; round++) {
                List<String> changed = new ArrayList<>(words);
                for (int edit = random.nextInt(3); edit >= 0; edit--) {
                    changed.set(
                            random.nextInt(changed.size()),
                            random.nextInt(4) == 0 ? "" : words.get(random.nextInt(words.size())));
                }
                try {
                    SelectStatement script = SelectStatement.parse(String.join(" ", changed));
                    translated += QueryPlan.of(script, session, Arguments.of(script.parameters(), any -> "1"))
                                    .columns()
                                    .isEmpty()
                            ? 0
                            : 1;
                } catch (Failure refused) {
                    assertThat(refused.getMessage()).isNotBlank();
                }
            }
        }
        assertThat(translated).isGreaterThan(100);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"(", "(SELECT ", "NOT ", "- ", "f(", "CASE WHEN ", "a COLLATE b COLLATE ", "* FROM (SELECT "})
    void boundsNesting(String opener) {
        assertThatThrownBy(() -> SelectStatement.parse("SELECT " + opener.repeat(5000)))
                .isInstanceOf(Failure.class);
    }

    @Test
    void keepsTheTextForSqlServerLessTheOutermostClause() {
        String query = "SELECT TOP 1 [a] + :#p, (SELECT 1 x FOR XML RAW) y FROM t WITH (NOLOCK) ";
        assertThat(SelectStatement.parse(";" + query + "FOR XML PATH, ROOT OPTION (FAST 1);\nGO")
                        .verbatim())
                .hasToString(query.replace(":#p", "?") + " OPTION (FAST 1)");
    }
}
