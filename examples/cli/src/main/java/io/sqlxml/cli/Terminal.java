package io.sqlxml.cli;

import java.io.Console;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The standard streams, environment variables and console of one run.
 *
 * @param console present only if the command runs interactively
 */
record Terminal(
        InputStream in,
        PrintStream out,
        PrintStream err,
        Map<String, String> environment,
        Path folder,
        @Nullable Console console) {

    static Terminal ofProcess() {
        return new Terminal(
                System.in, System.out, System.err, System.getenv(), Path.of("").toAbsolutePath(), System.console());
    }
}
