package io.sqlxml.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.explain.MappingExplanation;
import io.sqlxml.internal.load.schemagen.SchemaGen;
import io.sqlxml.internal.mapping.Mapping;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;

/** The mapping compiler, for XSD and XDR, and what is derived from a mapping without a database. */
public final class MappingFuzz {
    private MappingFuzz() {}

    public static List<String> seeds() throws IOException {
        return Fuzz.sections("load", "file \\S+\\.(?:xsd|xdr)");
    }

    public static void fuzzerTestOneInput(byte[] input) {
        try {
            // Whatever it includes or imports is itself again.
            Mapping mapping = Mapping.read("map.xsd", location -> new ByteArrayInputStream(input));
            MappingExplanation.of(mapping, true);
            new SchemaGen(mapping, true);
            mapping.validationSchema();
        } catch (Failure refusal) {
            assertThat(refusal.kind()).isEqualTo(Failure.Kind.DEFINITION);
        }
    }
}
