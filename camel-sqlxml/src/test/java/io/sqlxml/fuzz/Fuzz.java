package io.sqlxml.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Runs Jazzer on the targets of this package, each in a JVM of its own. The target {@code x} is the class {@code XFuzz},
 * with {@code seeds()} and {@code fuzzerTestOneInput(byte[])}, which lets nothing out but what users would see as a crash.
 * An input that Jazzer finds belongs, once it is fixed, in {@code src/test/resources/fuzz/x}.
 */
public final class Fuzz {
    private Fuzz() {}

    public static void main(String[] arguments) throws Exception {
        for (String target : arguments[0].equals("all") ? targets() : List.of(arguments[0].split(","))) {
            Path corpus = Files.createDirectories(Path.of("target", "fuzz", target));
            for (byte[] seed : seeds(target)) {
                Files.write(corpus.resolve("seed" + Arrays.hashCode(seed)), seed);
            }
            Process jazzer = new ProcessBuilder(
                            Path.of(System.getProperty("java.home"), "bin", "java")
                                    .toString(),
                            "-Xmx512m",
                            "-Dorg.slf4j.simpleLogger.defaultLogLevel=off",
                            "-cp",
                            System.getProperty("java.class.path"),
                            "com.code_intelligence.jazzer.Jazzer",
                            "--target_class=" + type(target).getName(),
                            "--instrumentation_includes=io.sqlxml.internal.**:org.apache.ws.commons.schema.**",
                            // A query is SQL by design, and a LIKE pattern becomes a regular expression.
                            "--disabled_hooks=com.code_intelligence.jazzer.sanitizers.SqlInjection"
                                    + ":com.code_intelligence.jazzer.sanitizers.RegexInjection",
                            "--keep_going=20",
                            "--reproducer_path=target/fuzz",
                            "-artifact_prefix=target/fuzz/" + target + "-",
                            "-max_total_time=" + arguments[1],
                            "-timeout=30",
                            corpus.toString())
                    .inheritIO()
                    .start();
            if (jazzer.waitFor() != 0) {
                throw new IllegalStateException("Jazzer found inputs that crash " + target + ": see target/fuzz");
            }
        }
    }

    static List<String> targets() throws IOException {
        try (Stream<Path> files = Files.list(Path.of("src/test/java/io/sqlxml/fuzz"))) {
            return files.map(file -> file.getFileName().toString())
                    .filter(name -> name.matches(".+Fuzz\\.java"))
                    .map(name -> Character.toLowerCase(name.charAt(0))
                            + name.substring(1).replace("Fuzz.java", ""))
                    .sorted()
                    .toList();
        }
    }

    static Class<?> type(String target) throws ClassNotFoundException {
        return Class.forName(
                "io.sqlxml.fuzz." + Character.toUpperCase(target.charAt(0)) + target.substring(1) + "Fuzz");
    }

    /** The target's own seeds, and the inputs that once crashed it. */
    static List<byte[]> seeds(String target) throws Exception {
        List<byte[]> seeds = new ArrayList<>();
        for (Object seed : (List<?>) type(target).getMethod("seeds").invoke(null)) {
            seeds.add(seed instanceof byte[] bytes ? bytes : seed.toString().getBytes(UTF_8));
        }
        for (Path finding : files(Path.of("src/test/resources/fuzz", target))) {
            seeds.add(Files.readAllBytes(finding));
        }
        return seeds;
    }

    /** The text of each section in a folder of cases whose header, without its {@code ===}, fits the pattern. */
    static List<String> sections(String folder, String header) throws IOException {
        Pattern section = Pattern.compile("(?m)^=== (?:" + header + ")\\n((?s:.*?))(?=^=== |\\z)");
        List<String> texts = new ArrayList<>();
        for (Path file : files(Path.of("src/test/resources/cases", folder))) {
            section.matcher(Files.readString(file)).results().forEach(match -> texts.add(match.group(1)));
        }
        return texts;
    }

    private static List<Path> files(Path folder) throws IOException {
        try (Stream<Path> files = Files.isDirectory(folder) ? Files.list(folder) : Stream.of()) {
            return files.sorted().toList();
        }
    }
}
