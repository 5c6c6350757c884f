package io.sqlxml.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.sqlxml.internal.bcp.BcpFormat;
import io.sqlxml.internal.error.Failure;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;

/** The readers of both syntaxes of format files. */
public final class FormatFuzz {
    private FormatFuzz() {}

    public static List<String> seeds() throws IOException {
        return Fuzz.sections("bcp", "file \\S+\\.(?:xml|fmt)");
    }

    public static void fuzzerTestOneInput(byte[] input) {
        try {
            BcpFormat.read("format", location -> new ByteArrayInputStream(input), UTF_8);
        } catch (Failure refusal) {
            assertThat(refusal.kind()).isEqualTo(Failure.Kind.DEFINITION);
        }
    }
}
