package io.sqlxml.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;

/** What the component logs while something runs. The tests' logger writes to whatever standard error is. */
public final class CapturedLog {
    private CapturedLog() {}

    public static String during(Runnable work) {
        PrintStream original = System.err;
        ByteArrayOutputStream log = new ByteArrayOutputStream();
        System.setErr(new PrintStream(log, true, UTF_8));
        try {
            work.run();
        } finally {
            System.setErr(original);
        }
        return log.toString(UTF_8);
    }
}
