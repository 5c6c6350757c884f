package io.sqlxml.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sqlxml.internal.error.Failure;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The encoding of an input, the length of its byte order mark, and the evidence for it, which error messages quote. */
record DetectedEncoding(Charset charset, int markLength, String evidence) {
    private static final Pattern DECLARATION =
            Pattern.compile("\\s*+<\\?xml\\s[^>]*?encoding\\s*=\\s*[\"']([^\"'>]*)[\"']");

    /**
     * Leading bytes that identify an encoding, and how many of them are a byte order mark. The longest are tried first.
     */
    private record Signature(String hex, String charset, int markLength) {}

    private static final List<Signature> SIGNATURES = List.of(
            new Signature("0000feff", "UTF-32BE", 4),
            new Signature("fffe0000", "UTF-32LE", 4),
            new Signature("0000003c", "UTF-32BE", 0),
            new Signature("3c000000", "UTF-32LE", 0),
            new Signature("efbbbf", "UTF-8", 3),
            new Signature("feff", "UTF-16BE", 2),
            new Signature("fffe", "UTF-16LE", 2));

    /**
     * Tries the byte order mark, then zero bytes, then an XML declaration, and last the charset that the input assumes.
     */
    static DetectedEncoding of(Input input) {
        byte[] head = input.peek(1024);
        String first = HexFormat.of().formatHex(head, 0, Math.min(4, head.length));
        for (Signature signature : SIGNATURES) {
            if (first.startsWith(signature.hex)) {
                return new DetectedEncoding(
                        Charset.forName(signature.charset), signature.markLength, "its first bytes say");
            }
        }
        if (input.isDecoded()) {
            return new DetectedEncoding(UTF_8, 0, "it is text");
        }
        if (head.length >= 2 && (head[0] == 0) != (head[1] == 0)) {
            Charset charset = head[0] == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
            return new DetectedEncoding(charset, 0, "its first bytes say");
        }
        Matcher declared = DECLARATION.matcher(new String(head, StandardCharsets.ISO_8859_1));
        return ofDeclaration(declared.lookingAt() ? declared.group(1) : null, input);
    }

    /** The encoding of a document whose declaration was readable as single bytes. The name is null if it has none. */
    static DetectedEncoding ofDeclaration(@Nullable String name, Input input) {
        if (name == null) {
            return new DetectedEncoding(input.assumed(), 0, "applies where none is declared");
        }
        Charset charset = named(name);
        // The declaration was readable as single bytes, so it cannot really be UTF-16 or UTF-32. Such declarations are
        // left over when a string is saved to a file.
        return charset.name().contains("UTF-16") || charset.name().contains("UTF-32")
                ? new DetectedEncoding(
                        UTF_8, 0, "applies since the declared " + charset + " does not fit the first bytes")
                : new DetectedEncoding(charset, 0, "its declaration names");
    }

    private static Charset named(String name) {
        try {
            return Charset.forName(name);
        } catch (IllegalArgumentException e) {
            throw Failure.data("The declaration names the unknown encoding " + Failure.quote(name)
                    + ". Name one such as UTF-8 or windows-1252.");
        }
    }
}
