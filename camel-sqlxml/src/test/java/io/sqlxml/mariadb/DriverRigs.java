package io.sqlxml.mariadb;

import io.sqlxml.testing.Engine;
import io.sqlxml.testing.MappingBuilder;
import io.sqlxml.testing.Rig;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;

/** Rigs for each pair of a server and a driver. Each has a single connection, so a test can watch its session. */
final class DriverRigs {
    /** Makes a document long enough for the bulk path. */
    static final String PADDING = "<!--" + " ".repeat(70_000) + "-->";

    private DriverRigs() {}

    static Stream<Named<Rig>> all() {
        return Engine.available().stream()
                .filter(Engine::isMariaDbOrMySql)
                .flatMap(engine -> Stream.of("mariadb", "mysql")
                        .map(driver -> Named.of(engine + " through jdbc:" + driver, rig(engine, driver))));
    }

    private static Rig rig(Engine engine, String driver) {
        Rig rig = new Rig(engine);
        rig.dataSource.setJdbcUrl(rig.url().replaceFirst("^jdbc:\\w+", "jdbc:" + driver));
        rig.dataSource.setMaximumPoolSize(1);
        option(rig, "allowLoadLocalInfile=true");
        return rig;
    }

    /** Adds to the JDBC URL, before the first connection. Each driver ignores the options of the other. */
    static void option(Rig rig, String option) {
        String url = rig.dataSource.getJdbcUrl();
        rig.dataSource.setJdbcUrl(url + (url.contains("?") ? "&" : "?") + option);
    }

    /** The URI that loads elements named t with these attributes. */
    static String load(Rig rig, String... attributes) {
        return "sqlxml:load:" + rig.file("t.xsd", MappingBuilder.schema(MappingBuilder.element("t", attributes)));
    }

    static String query(Rig rig, String select) {
        return rig.send("sqlxml:query:" + rig.file("q" + select.hashCode() + ".sql", select + " FOR XML RAW"), "")
                .getBody(String.class);
    }

    static boolean usedLoadData(Rig rig) {
        return !rig.rows("SHOW SESSION STATUS LIKE 'Com_load'").get(0).endsWith("| 0");
    }
}
