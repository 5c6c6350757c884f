package io.sqlxml.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.Spec;

/** The flags of the bcp program. Every command knows them all, so that it can say which do not apply. */
final class BcpFlags {
    private static final Map<String, String> OPTIONS = Map.of(
            "-t",
            "fieldTerminator",
            "-r",
            "rowTerminator",
            "-F",
            "firstRow",
            "-L",
            "lastRow",
            "-m",
            "maxErrors",
            "-e",
            "errorLogFile",
            "-k",
            "keepNulls",
            "-E",
            "keepIdentity",
            "-C",
            "codePage",
            "-b",
            "commitEvery");
    private static final Map<String, String> KINDS = Map.of("-c", "char", "-w", "unicode", "-n", "native");
    private static final List<String> LAYOUT = List.of("kind", "fieldTerminator", "rowTerminator");

    @Spec(Spec.Target.MIXEE)
    @Nullable
    CommandSpec command;

    @Option(names = "-f", paramLabel = "FORMAT", description = "The format file, XML or not.")
    @Nullable
    String formatFile;

    @Option(names = "-c", description = "Character data, without a format file.")
    boolean character;

    @Option(names = "-w", description = "Unicode data, without a format file.")
    boolean unicode;

    @Option(names = "-n", description = "Native data, without a format file.")
    boolean nativeData;

    @Option(names = "-t", paramLabel = "TEXT", description = "The field terminator.")
    @Nullable
    String fieldTerminator;

    @Option(names = "-r", paramLabel = "TEXT", description = "The row terminator.")
    @Nullable
    String rowTerminator;

    @Option(names = "-F", paramLabel = "N", description = "The first record.")
    long firstRow;

    @Option(names = "-L", paramLabel = "N", description = "The last record.")
    long lastRow;

    @Option(names = "-m", paramLabel = "N", description = "How many bad records may be left out.")
    long maxErrors;

    @Option(names = "-e", paramLabel = "FILE", description = "For in: the file to which bad records are appended.")
    @Nullable
    String errorLogFile;

    @Option(names = "-k", description = "For in: keep NULLs, in place of the columns' defaults.")
    boolean keepNulls;

    @Option(names = "-E", description = "For in: keep the values of an identity column.")
    boolean keepIdentity;

    @Option(names = "-C", paramLabel = "CODE_PAGE", description = "A number, ACP or OEM.")
    @Nullable
    String codePage;

    @Option(names = "-b", paramLabel = "N", description = "For in: commit after that many records.")
    long commitEvery;

    @Option(names = "-x", description = "For format: write XML.")
    boolean xml;

    @Option(
            names = {"-S", "-d", "-U", "-P", "-T", "-G", "-D", "-K", "-l", "-a"},
            arity = "0..1",
            hidden = true)
    List<String> connection = new ArrayList<>();

    @Option(
            names = {"-N", "-q", "-R", "-i"},
            arity = "0..1",
            hidden = true)
    List<String> unsupported = new ArrayList<>();

    /** Sets the endpoint's options. {@code letters} are the flags that apply to the command. */
    void apply(CommandContext context, String letters) {
        CommandSpec spec = requireNonNull(command);
        ParseResult parsed = spec.commandLine().getParseResult();
        if (parsed.hasMatchedOption("-S")) {
            throw wrong(
                    "bcp's flags for the connection (-S -d -U -P -T -G -D -K -l -a) do not apply. Use --db, --user and SQLXML_PASSWORD.");
        }
        if (parsed.hasMatchedOption("-N")) {
            throw wrong("bcp's flags -N, -q, -R and -i do not apply. Remove them; in place of -N use a format file.");
        }
        for (OptionSpec given : parsed.matchedOptions()) {
            String flag = given.longestName();
            if (flag.length() == 2 && letters.indexOf(flag.charAt(1)) < 0) {
                throw wrong(flag + " does not apply to bcp " + spec.name() + ". Remove it.");
            }
            if (OPTIONS.containsKey(flag)) {
                Object value = given.getValue();
                context.options()
                        .put(
                                OPTIONS.get(flag),
                                flag.equals("-e")
                                        ? context.terminal()
                                                .folder()
                                                .resolve(value.toString())
                                                .toString()
                                        : value);
            } else if (KINDS.containsKey(flag) && context.options().put("kind", KINDS.get(flag)) != null) {
                throw wrong("Give only one of -c, -w and -n.");
            }
        }
        if (nativeData && (fieldTerminator != null || rowTerminator != null)) {
            throw wrong("-t and -r do not apply to native data. Remove them.");
        }
    }

    /** The endpoint's target, which is empty where the format is to be generated. */
    String format(CommandContext context) throws IOException {
        if (formatFile == null) {
            if (!context.options().containsKey("kind") && !context.options().containsKey("format")) {
                throw wrong("Give a format file with -f, one of -c, -w and -n, or --format CSV.");
            }
            return "";
        }
        if (context.options().keySet().removeAll(LAYOUT)) {
            context.terminal()
                    .err()
                    .println("sqlxml: -c, -w, -n, -t and -r do not apply, since the format file overrides them.");
        }
        return context.resource(formatFile);
    }

    String requiredFormat(CommandContext context) throws IOException {
        if (formatFile == null) {
            throw wrong("Give a format file with -f.");
        }
        return format(context);
    }

    /** The file that is named in bcp's way, or else by {@code -o}. */
    @Nullable
    String oneOutput(@Nullable String own, @Nullable String common) {
        if (own != null && common != null) {
            throw wrong("-o does not apply, since the result goes to " + own + ". Remove it.");
        }
        return own != null ? own : common;
    }

    private ParameterException wrong(String message) {
        return new ParameterException(requireNonNull(command).commandLine(), message);
    }
}
