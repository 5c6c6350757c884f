package io.sqlxml.cli;

import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** What a script may type, from picocli's model. Each fact is worded so that a compatible change leaves it true. */
final class CommandFacts {
    private final Set<String> facts = new TreeSet<>();

    private CommandFacts() {}

    static Set<String> all() {
        CommandFacts collected = new CommandFacts();
        CommandLine root = new CommandLine(Main.class);
        collected.describe(root.getCommandName(), root);
        return collected.facts;
    }

    /** A command is described once under each of its names. */
    private void describe(String name, CommandLine line) {
        CommandSpec command = line.getCommandSpec();
        if (line.getCommand() instanceof EndpointCommand endpoint) {
            endpoint.prepare(command, Terminal.ofProcess());
        }
        // All are on one line, since a further required flag or parameter breaks the scripts that users have written.
        List<String> flags = command.options().stream()
                .filter(ArgSpec::required)
                .map(OptionSpec::longestName)
                .sorted()
                .toList();
        int parameters = command.positionalParameters().stream()
                .mapToInt(parameter -> parameter.arity().min())
                .sum();
        facts.add(name + ": requires the flags " + flags + " and a parameter count of " + parameters);
        command.options().forEach(flag -> describeFlag(name, flag));
        command.positionalParameters().forEach(parameter -> describeParameter(name, parameter));
        line.getSubcommands().forEach((word, inner) -> describe(name + " " + word, inner));
    }

    private void describeFlag(String command, OptionSpec flag) {
        for (String name : flag.names()) {
            String subject = command + ": flag " + name;
            if (flag.arity().min() == 0) {
                facts.add(subject + " can stand without a value");
            }
            if (flag.arity().max() > 0) {
                facts.add(subject + " takes a value of the type " + flag.type().getSimpleName());
            }
            if (flag.isMultiValue()) {
                facts.add(subject + " can be repeated");
            }
            for (String other : flag.names()) {
                if (name.compareTo(other) < 0) {
                    facts.add(subject + " is the same as " + other);
                }
            }
        }
    }

    private void describeParameter(String command, PositionalParamSpec parameter) {
        String subject = command + ": parameter " + (parameter.index().min() + 1);
        facts.add(subject + " is " + parameter.paramLabel());
        if (parameter.isMultiValue()) {
            facts.add(subject + " can be repeated");
        }
    }
}
