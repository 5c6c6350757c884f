package io.sqlxml.internal.forxml;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.Spool;
import io.sqlxml.internal.xml.MarkupScanner.MarkupToken;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStreamWriter;
import java.io.Writer;

/**
 * Applies the output settings to finished XML. It takes unindented UTF-8, and adds the indentation, the XML declaration
 * and the conversion to another charset.
 */
final class OutputFormatter {
    private OutputFormatter() {}

    /** Returns the formatted XML in a new spool, or the same spool if there is nothing to change. */
    static Spool format(Spool compact, OutputSettings output) {
        if (compact.size() == 0) {
            return compact;
        }
        Spool indented = output.indent() ? indent(compact, output) : compact;
        if (!output.declaration()) {
            return indented;
        }
        Spool encoded = new Spool(output.folder());
        try (Writer writer = new OutputStreamWriter(encoded, output.charset().newEncoder())) {
            writer.write("<?xml version=\"1.0\" encoding=\"" + output.charset().name() + "\"?>");
            writer.write(output.indent() ? "\n" : "");
            new InputStreamReader(indented.open(), UTF_8).transferTo(writer);
        } catch (IOException e) {
            throw Failure.environment("The XML could not be written in " + output.charset() + ": " + e)
                    .causedBy(e);
        } finally {
            if (output.indent()) {
                indented.discard();
            }
        }
        return encoded;
    }

    private static Spool indent(Spool compact, OutputSettings output) {
        Spool out = new Spool(output.folder());
        SpoolScanner in = new SpoolScanner(compact, 0, compact.size());
        SpoolScanner ahead = new SpoolScanner(compact, 0, compact.size());
        if (!hasOnlyMarkup(ahead)) {
            in.copy(0, compact.size(), out);
            return out;
        }
        int depth = 0;
        for (MarkupToken token; (token = in.next()) != MarkupToken.FINISHED; ) {
            long start = in.start();
            depth = token == MarkupToken.END ? Math.max(0, depth - 1) : depth;
            if (start > 0) {
                out.write(("\n" + "  ".repeat(depth)).getBytes(UTF_8));
            }
            if (token == MarkupToken.START) {
                ahead.moveTo(in.end());
                if (hasOnlyMarkup(ahead) && !in.token().contains("xml:space")) {
                    depth++;
                } else {
                    in.skipElement();
                }
            }
            in.copy(start, in.end(), out);
        }
        return out;
    }

    /**
     * Whether the content up to the next unmatched end tag can be indented: it is not empty, and has no text at its top
     * level.
     */
    private static boolean hasOnlyMarkup(SpoolScanner content) {
        boolean any = false;
        for (MarkupToken token;
                (token = content.next()) != MarkupToken.END && token != MarkupToken.FINISHED;
                any = true) {
            if (token == MarkupToken.TEXT || token == MarkupToken.CDATA) {
                return false;
            } else if (token == MarkupToken.START) {
                content.skipElement();
            }
        }
        return any;
    }
}
