package io.sqlxml.cases;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.sqlxml.testing.Rig;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.camel.Consumer;
import org.apache.camel.Endpoint;
import org.apache.camel.Message;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.support.DefaultPollingConsumerPollStrategy;

/** Carries out the sections of one case, and remembers the outcome of the last exchange. */
final class CaseRun {
    private final Rig rig;
    private final WritePath path;
    private volatile Message message;
    private byte[] bytes;
    private List<Map<?, ?>> maps;
    private Throwable failure;
    private int polls;

    CaseRun(Rig rig, WritePath path) {
        this.rig = rig;
        this.path = path;
    }

    void run(String title, List<Section> sections) {
        for (Section section : sections) {
            if (failure != null && !section.kind().equals("expect error")) {
                break;
            }
            try {
                perform(section);
            } catch (Exception | AssertionError e) {
                throw new AssertionError(title + ", at \"" + section + "\": " + e.getMessage(), e);
            }
        }
        if (failure != null) {
            throw new AssertionError(title + " failed: " + messages(failure), failure);
        }
    }

    private void perform(Section section) throws Exception {
        switch (section.kind()) {
            case "about" -> {}
            case "file" -> write(section);
            case "sql" -> rig.sql(section.text());
            case "send" -> send(section);
            case "poll" -> poll(section);
            case "expect rows" -> RowMatcher.assertRows(RowMatcher.query(rig, section.arguments()), section.lines());
            case "expect maps" -> RowMatcher.assertMaps(maps, section.lines());
            case "expect xml" ->
                assertThat(CanonicalXml.of(new String(bytes, UTF_8))).isEqualTo(CanonicalXml.of(section.text()));
            case "expect text" -> assertThat(new String(bytes, UTF_8)).isEqualTo(section.text());
            case "expect bytes" -> assertThat(bytes).isEqualTo(Files.readAllBytes(file(section.arguments())));
            case "expect header" ->
                assertThat(message.getHeader(section.arguments(), String.class)).isEqualTo(section.text());
            case "expect error" -> expectError(section.lines());
            default -> throw new IllegalArgumentException("There is no such kind of section");
        }
    }

    private void write(Section section) throws IOException {
        List<String> words = List.of(section.arguments().split(" +", -1));
        byte[] content = section.text().getBytes(UTF_8);
        if (words.contains("hex")) {
            content =
                    HexFormat.of().parseHex(section.text().replaceAll("#.*", "").replaceAll("\\s", ""));
        } else if (words.contains("escaped")) {
            content = RowMatcher.decode(String.join("", section.lines()))
                    .getBytes(words.size() > 2 ? Charset.forName(words.get(2)) : UTF_8);
        }
        Path file = file(words.get(0));
        Files.createDirectories(file.getParent());
        Files.write(file, content);
    }

    private void send(Section section) {
        List<Object> bodies = new ArrayList<>(section.values("text"));
        section.values("body").forEach(name -> bodies.add(file(name).toFile()));
        Object[] headers = section.values("header").stream()
                .flatMap(header -> Arrays.stream(header.split("=", 2)))
                .toArray();
        assertThat(section.lines()).as("lines understood").hasSize(bodies.size() + headers.length / 2);
        try {
            message = rig.send(uri(section), bodies.isEmpty() ? null : bodies.get(0), headers);
            keep(message.getBody());
        } catch (RuntimeException e) {
            failure = e;
        }
    }

    /** Rows are read lazily, and a fault among them counts as one of the send. */
    private void keep(Object body) {
        maps = null;
        bytes = null;
        Object source = body instanceof Collection<?> all ? all.iterator() : body;
        if (source instanceof Iterator<?> rows) {
            maps = new ArrayList<>();
            rows.forEachRemaining(row -> maps.add((Map<?, ?>) row));
        } else {
            bytes = body == null ? new byte[0] : message.getBody(byte[].class);
        }
    }

    private void poll(Section section) throws Exception {
        String id = "poll" + ++polls;
        List<String> delivered = new CopyOnWriteArrayList<>();
        OnePoll poll = new OnePoll();
        rig.camel.getRegistry().bind(id, poll);
        String uri = WritePath.with(uri(section), "initialDelay=1&repeatCount=1&pollStrategy=#" + id);
        RouteBuilder.addRoutes(
                rig.camel,
                routes -> routes.from(uri).routeId(id).process(exchange -> {
                    String body = exchange.getMessage().getMandatoryBody(String.class);
                    message = exchange.copy().getMessage();
                    delivered.add("<message>" + body + "</message>");
                    if (section.values("fail").stream().anyMatch(body::contains)) {
                        throw new IllegalStateException("The case makes this exchange fail");
                    }
                }));
        failure = poll.outcome.get(1, TimeUnit.MINUTES);
        rig.camel.getRouteController().stopRoute(id);
        bytes = String.join("", delivered).getBytes(UTF_8);
    }

    /** Tells when a poll has ended, and with what failure. */
    private static final class OnePoll extends DefaultPollingConsumerPollStrategy {
        final CompletableFuture<Throwable> outcome = new CompletableFuture<>();

        @Override
        public void commit(Consumer consumer, Endpoint endpoint, int messages) {
            outcome.complete(null);
        }

        @Override
        public boolean rollback(Consumer consumer, Endpoint endpoint, int retries, Exception cause) {
            outcome.complete(cause);
            return false;
        }
    }

    private void expectError(List<String> expected) {
        assertThat(failure).as("the failure of the last exchange").isNotNull();
        // Camel repeats the URI in its own messages, and the expected words must not be found there.
        String told = messages(failure)
                .replaceAll("sqlxml:\\S+", "")
                .replace(rig.folder.toString(), "")
                .replace(rig.schema, "");
        assertThat(told).doesNotContain("No endpoint could be found", "There is no operation");
        expected.forEach(words -> assertThat(told).containsIgnoringCase(words.strip()));
        failure = null;
    }

    private static String messages(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .map(Throwable::getMessage)
                .collect(Collectors.joining("\nCaused by: "));
    }

    private String uri(Section section) {
        return path.adjust(section.arguments().replace("{dir}", rig.folder.toString()));
    }

    private Path file(String name) {
        return rig.folder.resolve(name.strip().replace("{dir}", rig.folder.toString()));
    }
}
