package io.sqlxml.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.camel.CamelContext;
import org.apache.camel.ProducerTemplate;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.impl.DefaultCamelContext;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

/** Sends one exchange in a JVM of its own with a 64 MB heap. */
public final class SmallHeapRunner {
    /** How the file becomes the body. A route takes a stream only with stream caching off. */
    enum Body {
        FILE,
        STREAM_THROUGH_ROUTE,
        /** There is none: the file gets the result, read by the caller of a template. */
        RESULT
    }

    private SmallHeapRunner() {}

    /** Returns the seconds that the exchange took. The URI must not name a data source. */
    static double run(ScratchSchema server, String uri, Body body, Path file) throws IOException, InterruptedException {
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx64m",
                        "-XX:+ExitOnOutOfMemoryError",
                        "-cp",
                        System.getProperty("java.class.path"),
                        SmallHeapRunner.class.getName(),
                        server.url,
                        uri,
                        body.name(),
                        file.toString())
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        if (process.waitFor() != 0) {
            throw new IllegalStateException(uri + " failed in a 64 MB heap: " + output);
        }
        return Double.parseDouble(output);
    }

    public static void main(String[] arguments) throws Exception {
        String uri = arguments[1];
        Body body = Body.valueOf(arguments[2]);
        Path file = Path.of(arguments[3]);
        try (CamelContext camel = new DefaultCamelContext()) {
            camel.getRegistry().bind("db", new DriverManagerDataSource(arguments[0]));
            RouteBuilder.addRoutes(
                    camel,
                    routes -> routes.from("direct:in").streamCache("false").to(uri));
            camel.start();
            ProducerTemplate template = camel.createProducerTemplate();
            long start = System.nanoTime();
            switch (body) {
                case FILE -> template.sendBody(uri, file.toFile());
                case STREAM_THROUGH_ROUTE -> {
                    try (InputStream in = Files.newInputStream(file)) {
                        template.sendBody("direct:in", in);
                    }
                }
                case RESULT -> {
                    try (OutputStream out = Files.newOutputStream(file)) {
                        requireNonNull(template.requestBody(uri, "", InputStream.class))
                                .transferTo(out);
                    }
                }
            }
            System.out.println((System.nanoTime() - start) / 1e9);
        }
    }
}
