package io.sqlxml.internal.db;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sqlxml.testing.OnEachDatabase;
import io.sqlxml.testing.Rig;
import java.sql.SQLException;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class CatalogTest {
    @OnEachDatabase
    void readsTypesKeysAndDefaults(Rig rig) throws SQLException {
        rig.sql("""
                CREATE TABLE quay (id {identity} PRIMARY KEY, code VARCHAR(5) NOT NULL UNIQUE);
                CREATE TABLE ship_log (b INT, a SMALLINT, quay_id INT, price DECIMAL(9,2) DEFAULT 1.5, seen {timestamp},
                  at_time TIME(3), ok BOOLEAN, tag {uuid}, pic {binary}, note {text}, r {real}, d {double},
                  PRIMARY KEY (a, b), FOREIGN KEY (quay_id) REFERENCES quay (id));
                CREATE TABLE shipxlog (other INT);
                """);
        try (Session session = new Database(rig.dataSource).open()) {
            Catalog catalog = new Catalog(session);
            Table quay = catalog.table(TableName.parse("Quay"));
            Table log = catalog.table(TableName.parse("[dbo].[Ship_Log]"));
            Function<String, Column> column = name -> log.column(name, session.dialect());

            assertThat(log.columns().stream().map(c -> c.type().kind().name()).collect(Collectors.joining(" ")))
                    .isEqualTo("INTEGER INTEGER INTEGER DECIMAL TIMESTAMP TIME BOOLEAN UUID BINARY TEXT REAL DOUBLE");
            assertThat(Stream.of("price", "seen", "at_time")
                            .map(name -> column.apply(name).type().scale()))
                    .containsExactly(2, 6, 3);
            assertThat(column.apply("note").type().size()).isZero();
            assertThat(column.apply("price").defaultSql()).startsWith("1.5");
            assertThat(column.apply("seen").defaultSql()).isNull();
            assertThat(log.primaryKey()).containsExactly(column.apply("A"), column.apply("B"));
            assertThat(catalog.foreignKeys(log))
                    .containsExactly(new ForeignKey(List.of(column.apply("quay_id")), quay.sql()));
            assertThat(quay.columns()).extracting(Column::identity).containsExactly(true, false);
            assertThat(catalog.uniqueKeys(quay))
                    .containsExactly(
                            quay.columns().subList(0, 1), quay.columns().subList(1, 2));
            assertThatThrownBy(() -> catalog.table(TableName.parse("quey")))
                    .hasMessageMatching("(?i)Table quey does not exist.*Did you mean quay.*");
        }
    }

    @Test
    void readsDelimitedNames() {
        assertThat(Identifiers.list(" a [b c]\n[d]]e] ")).containsExactly("a", "b c", "d]e");
        assertThat(Identifiers.single(" Dock Fees ")).isEqualTo("Dock Fees");
        assertThat(TableName.parse("[a.b].c")).isEqualTo(new TableName("a.b", "c"));
        assertThat(TableName.parse("shop..c")).isEqualTo(new TableName(null, "c"));
        assertThatThrownBy(() -> Identifiers.single("[open")).hasMessageContaining("closing ]");
    }
}
