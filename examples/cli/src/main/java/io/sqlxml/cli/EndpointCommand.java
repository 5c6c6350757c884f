package io.sqlxml.cli;

import static java.util.Objects.requireNonNull;

import com.zaxxer.hikari.HikariDataSource;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import javax.sql.DataSource;
import org.apache.camel.impl.DefaultCamelContext;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** A command that runs one operation. It gets the common flags, and one for each option of that operation. */
abstract class EndpointCommand implements Callable<Integer> {
    private final String operation;
    private final Set<String> ownOptions;
    private @Nullable EndpointFlags flags;
    private @Nullable Terminal terminal;

    @Mixin
    DatabaseFlags database = new DatabaseFlags();

    @Option(
            names = {"-o", "--output"},
            paramLabel = "FILE",
            description = "Write the result to this file, which appears whole or not at all.")
    private @Nullable String outputFile;

    @Option(
            names = {"-p", "--parameter"},
            paramLabel = "NAME=VALUE",
            description = "A parameter, which is sent as a header.")
    Map<String, String> parameters = new LinkedHashMap<>();

    /** The command sets {@code ownOptions} from its arguments, so they get no flags. */
    EndpointCommand(String operation, String... ownOptions) {
        this.operation = operation;
        this.ownOptions = Set.of(ownOptions);
    }

    /** Does the work, and returns the exit status. */
    abstract int run(CommandContext context) throws Exception;

    /** Where the result goes; null for standard output. */
    @Nullable
    String outputFile() {
        return outputFile;
    }

    final void prepare(CommandSpec command, Terminal currentTerminal) {
        terminal = currentTerminal;
        flags = new EndpointFlags(operation, command, ownOptions);
    }

    @Override
    public final Integer call() throws Exception {
        Terminal currentTerminal = requireNonNull(terminal);
        try (CommandOutput output = new CommandOutput(outputFile(), currentTerminal);
                HikariDataSource pool = database.open(currentTerminal);
                DefaultCamelContext camel = new DefaultCamelContext()) {
            camel.getRegistry().bind("database", DataSource.class, pool);
            camel.disableJMX();
            camel.start();
            CommandContext context = new CommandContext(
                    camel, operation, requireNonNull(flags).given(), parameters, currentTerminal, output);
            context.resolveFiles("dtd");
            context.resolveFiles("catalog");
            int status = run(context);
            output.commit();
            return status;
        }
    }
}
