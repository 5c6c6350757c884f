package io.sqlxml.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Runs a test's main class in a JVM of its own, for a small heap, another locale, or a process to kill. */
public final class ChildJvm {
    private ChildJvm() {}

    /** Its standard error goes with its output. */
    public static Process start(List<String> jvmOptions, Class<?> main, String... arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+ExitOnOutOfMemoryError",
                "-cp",
                System.getProperty("java.class.path")));
        command.addAll(jvmOptions);
        command.add(main.getName());
        command.addAll(List.of(arguments));
        ProcessBuilder process = new ProcessBuilder(command).redirectErrorStream(true);
        // Under the plain C locale a JVM cannot name a file with an accent.
        process.environment().put("LC_ALL", "C.UTF-8");
        return process.start();
    }

    /** Gives the output, and fails the test unless the JVM ends well. */
    public static String run(List<String> jvmOptions, Class<?> main, String... arguments) throws Exception {
        Process process = start(jvmOptions, main, arguments);
        try {
            String output = new String(process.getInputStream().readAllBytes(), UTF_8);
            assertThat(process.waitFor()).as(output).isZero();
            return output;
        } finally {
            process.destroyForcibly();
        }
    }
}
