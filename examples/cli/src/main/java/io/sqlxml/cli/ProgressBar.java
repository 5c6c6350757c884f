package io.sqlxml.cli;

import io.sqlxml.LoadProgressListener;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.util.Locale;

/** One line that shows how far a load has come, redrawn in place. */
final class ProgressBar implements LoadProgressListener {
    private static final int WIDTH = 30;

    private final PrintStream screen;
    private final boolean visible;
    private long size;
    private int drawn;

    ProgressBar(PrintStream screen, boolean visible) {
        this.screen = screen;
        this.visible = visible;
    }

    /** Progress counts unzipped bytes, so only a plain file has a size to measure it against. */
    void start(Object body) throws IOException {
        size = 0;
        if (visible && body instanceof File file && file.isFile()) {
            try (InputStream bytes = Files.newInputStream(file.toPath())) {
                size = bytes.read() == 0x1F ? 0 : file.length();
            }
        }
    }

    @Override
    public void onProgress(long bytesRead, long rowsWritten) {
        if (!visible) {
            return;
        }
        String line = String.format(Locale.ROOT, "%,d MB, %,d rows", bytesRead / 1_000_000, rowsWritten);
        if (size > 0) {
            int percent = (int) Math.min(100, 100 * bytesRead / size);
            int filled = WIDTH * percent / 100;
            line = "[" + "#".repeat(filled) + ".".repeat(WIDTH - filled) + "] " + percent + "% " + line;
        }
        screen.print("\r" + line);
        screen.flush();
        drawn = line.length();
    }

    void clear() {
        if (drawn > 0) {
            screen.print("\r" + " ".repeat(drawn) + "\r");
            drawn = 0;
        }
    }
}
