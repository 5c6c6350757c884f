package io.sqlxml.cli;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.StringJoiner;
import java.util.UUID;
import org.apache.camel.CamelContext;
import org.apache.camel.Component;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.Message;
import org.apache.camel.ProducerTemplate;
import org.jspecify.annotations.Nullable;

/** Gives a running command its endpoint, its input files and its output. */
final class CommandContext {
    private final CamelContext camel;
    // A template caches its producers by URI, and here endpoints with different options share one URI.
    private final IdentityHashMap<Endpoint, ProducerTemplate> templates = new IdentityHashMap<>();
    private final String operation;
    private final Map<String, Object> options;
    private final Map<String, String> parameters;
    private final Terminal terminal;
    private final CommandOutput output;

    CommandContext(
            CamelContext camel,
            String operation,
            Map<String, Object> options,
            Map<String, String> parameters,
            Terminal terminal,
            CommandOutput output) {
        this.camel = camel;
        this.operation = operation;
        this.options = options;
        this.parameters = parameters;
        this.terminal = terminal;
        this.output = output;
    }

    Terminal terminal() {
        return terminal;
    }

    CommandOutput output() {
        return output;
    }

    /** The endpoint's options by name. A change holds for the endpoints that are made after it. */
    Map<String, Object> options() {
        return options;
    }

    /** A file that has to exist. A pipe will do. */
    Path file(String name) {
        Path file = terminal.folder().resolve(name);
        if (!Files.isReadable(file) || Files.isDirectory(file)) {
            throw new CommandFailure(name + " is not a file that can be read. Check the name.");
        }
        return file;
    }

    /** The body for a file's name, or for {@code -}. */
    Object input(String name) {
        return name.equals("-") ? terminal.in() : file(name).toFile();
    }

    /** The resource for the name of a definition's file, or for {@code -}. */
    String resource(String name) throws IOException {
        Path file = name.equals("-") ? standardInputAsFile() : file(name);
        return "file:" + file.toString().replace("?", "%3F");
    }

    /** Turns the names of files in an option, which may be split by semicolons, into resources. */
    void resolveFiles(String option) throws IOException {
        if (options.get(option) instanceof String names) {
            StringJoiner resources = new StringJoiner(";");
            for (String name : names.split(";", -1)) {
                resources.add(name.matches("[a-z]{2,}:.*") ? name : resource(name));
            }
            options.put(option, resources.toString());
        }
    }

    /** Copies standard input to a file, so that the component decodes it by its byte order mark or declaration. */
    private Path standardInputAsFile() throws IOException {
        Path copy = Files.createTempFile("sqlxml", null);
        copy.toFile().deleteOnExit();
        return Files.write(copy, terminal.in().readAllBytes());
    }

    /**
     * The resource for an argument that is SQL or names a file of SQL. Put in a URI, some characters of SQL would be
     * lost.
     */
    String sqlOrFile(String argument) throws IOException {
        boolean isName = argument.chars().noneMatch(Character::isWhitespace)
                || new File(terminal.folder().toFile(), argument).isFile()
                || new File(argument).isFile();
        return isName ? resource(argument) : register(argument);
    }

    private String register(String content) {
        String name = "argument" + UUID.randomUUID();
        camel.getRegistry().bind(name, content);
        return "ref:" + name;
    }

    /** The options are set on the endpoint, not put in its URI, so that no character of theirs is special. */
    Endpoint endpoint(String target) throws Exception {
        Component component = requireNonNull(camel.getComponent("sqlxml"));
        Endpoint endpoint = requireNonNull(component.createEndpoint("sqlxml:" + operation + ":" + target));
        options.forEach((name, value) -> {
            if (!requireNonNull(component.getEndpointPropertyConfigurer())
                    .configure(camel, endpoint, name, value, false)) {
                throw new IllegalStateException("The endpoint has no option " + name);
            }
        });
        camel.addService(endpoint);
        return endpoint;
    }

    /** Sends one exchange, with the parameters as headers, and throws its failure. */
    Message send(Endpoint endpoint, @Nullable Object body) throws Exception {
        ProducerTemplate template = templates.computeIfAbsent(endpoint, key -> camel.createProducerTemplate());
        Exchange exchange = template.request(endpoint, outgoing -> {
            if (body instanceof File file) {
                outgoing.getMessage().setHeader(Exchange.FILE_NAME, file.getName());
            }
            outgoing.getMessage().getHeaders().putAll(parameters);
            outgoing.getMessage().setBody(body);
        });
        if (exchange.getException() != null) {
            throw exchange.getException();
        }
        return exchange.getMessage();
    }

    /** Writes the body byte for byte. Only on a terminal does a stream get a line end. */
    void print(Message result) throws Exception {
        if (result.getBody() instanceof String text) {
            output.print(text);
            return;
        }
        try (InputStream body = result.getMandatoryBody(InputStream.class)) {
            if (body.transferTo(output.stream()) > 0 && output.isWatched()) {
                output.print("\n");
            }
        }
    }
}
