package io.sqlxml.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.PrintWriter;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;

/** The entry point. A new command is a subclass of {@link EndpointCommand} that is listed here. */
@Command(
        name = "sqlxml",
        description = "Moves data between XML and relational tables.",
        scope = ScopeType.INHERIT,
        usageHelpAutoWidth = true,
        subcommands = {
            LoadCommand.class,
            QueryCommand.class,
            ViewCommand.class,
            BcpCommand.class,
            DefineCommand.class,
            StoreCommand.class,
            SelectCommand.class,
            ExplainCommand.class
        })
public final class Main {
    static final int DONE = 0;
    static final int FAILED = 1;
    static final int WRONG_USAGE = 2;
    static final int REJECTS = 3;

    // picocli's standard help flags are not used: their names are variables, and interpolation is switched off.
    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    @Option(
            names = {"-V", "--version"},
            versionHelp = true,
            scope = ScopeType.INHERIT,
            description = "Show the version.")
    boolean version;

    private Main() {}

    public static void main(String[] arguments) {
        System.exit(run(Terminal.ofProcess(), arguments));
    }

    static int run(Terminal terminal, String... arguments) {
        CommandLine line = new CommandLine(new Main());
        prepare(line, terminal);
        try {
            // SQL and XPath must arrive as they were typed, with their @ and ${ }.
            return line.setExpandAtFiles(false)
                    .setInterpolateVariables(false)
                    .setOut(new PrintWriter(terminal.out(), true, UTF_8))
                    .setErr(new PrintWriter(terminal.err(), true, UTF_8))
                    .setParameterExceptionHandler((wrong, given) -> wrongUsage(wrong, terminal))
                    .setExecutionExceptionHandler((failure, command, parsed) -> failed(failure, terminal))
                    .execute(arguments);
        } catch (OutOfMemoryError e) {
            terminal.err().println("sqlxml: Java ran out of memory. Give it more, as in java -Xmx1g -jar sqlxml.jar.");
            return FAILED;
        }
    }

    private static void prepare(CommandLine line, Terminal terminal) {
        line.getCommandSpec().version("sqlxml " + Main.class.getPackage().getImplementationVersion());
        if (line.getCommand() instanceof EndpointCommand command) {
            command.prepare(line.getCommandSpec(), terminal);
        }
        // A command with an alias is listed once under each name.
        line.getSubcommands().values().stream().distinct().forEach(inner -> prepare(inner, terminal));
    }

    private static int wrongUsage(ParameterException wrong, Terminal terminal) {
        terminal.err().println("sqlxml: " + wrong.getMessage());
        CommandLine.UnmatchedArgumentException.printSuggestions(wrong, terminal.err());
        terminal.err().println("See " + wrong.getCommandLine().getCommandSpec().qualifiedName() + " --help.");
        return WRONG_USAGE;
    }

    private static int failed(Exception failure, Terminal terminal) {
        terminal.err().println("sqlxml: " + CommandFailure.describe(failure));
        return FAILED;
    }
}
