package io.sqlxml.example;

import io.sqlxml.SqlXmlConstants;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import javax.sql.DataSource;
import org.apache.camel.CamelContext;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.impl.DefaultCamelContext;
import org.apache.camel.util.FileUtil;
import org.h2.jdbcx.JdbcDataSource;
import org.springframework.jdbc.core.JdbcTemplate;

/** Starts {@link FleetRoutes} on an embedded H2, drops a file in their folder, and shows what comes of it. */
public final class FileToDatabase {
    private FileToDatabase() {}

    public static void main(String[] arguments) throws Exception {
        run(System.out);
    }

    static void run(PrintStream out) throws Exception {
        JdbcDataSource database = new JdbcDataSource();
        database.setURL("jdbc:h2:mem:fleet;DB_CLOSE_DELAY=-1");
        JdbcTemplate sql = new JdbcTemplate(database);
        sql.execute("RUNSCRIPT FROM 'classpath:tables.sql'");
        Path inbox = Files.createTempDirectory("inbox");
        CompletableFuture<Object> loaded = new CompletableFuture<>();
        CompletableFuture<String> polled = new CompletableFuture<>();

        try (CamelContext camel = new DefaultCamelContext()) {
            camel.getRegistry().bind("database", DataSource.class, database);
            RouteBuilder.addRoutes(camel, routes -> {
                routes.from("direct:loaded")
                        .process(exchange ->
                                loaded.complete(exchange.getMessage().getHeader(SqlXmlConstants.ROW_COUNTS)));
                routes.from("direct:polled")
                        .process(exchange ->
                                polled.complete(exchange.getMessage().getBody(String.class)));
            });
            camel.addRoutes(new FleetRoutes(inbox));
            camel.start();

            drop("fleet.xml", inbox);
            out.println("Dropped fleet.xml in the folder. Rows loaded: " + loaded.get(1, TimeUnit.MINUTES));
            for (String table : List.of("ship", "voyage")) {
                out.println("\nTable " + table);
                sql.queryForList("SELECT * FROM " + table + " ORDER BY 1").forEach(row -> out.println("  " + row));
            }
            out.println("\nThe polling route emitted\n" + polled.get(1, TimeUnit.MINUTES));
        } finally {
            FileUtil.removeDir(inbox.toFile());
            sql.execute("DROP ALL OBJECTS");
        }
    }

    /** It is written under another name first, so that the route never sees half a file. */
    private static void drop(String name, Path inbox) throws IOException {
        Path partial = inbox.resolve(name + ".part");
        try (InputStream sample = FileToDatabase.class.getResourceAsStream("/" + name)) {
            Files.copy(sample, partial);
        }
        Files.move(partial, inbox.resolve(name), StandardCopyOption.ATOMIC_MOVE);
    }
}
