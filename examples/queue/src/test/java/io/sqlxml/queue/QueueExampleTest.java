package io.sqlxml.queue;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.Map;
import org.junit.jupiter.api.Test;

class QueueExampleTest {
    static void assertDemonstrates(Map<String, String> settings) throws Exception {
        ByteArrayOutputStream shown = new ByteArrayOutputStream();

        QueueExample.run(settings, false, new PrintStream(shown, true, UTF_8));

        assertThat(shown.toString(UTF_8).lines().filter(line -> line.startsWith("Row")))
                .containsExactly("Row: north 250", "Row: north 900", "Row: south 40");
        assertThat(shown.toString(UTF_8)).contains("Dead letter m3: At line 1, Manifest/Parcel/@grams", "\"heavy\"");
    }

    @Test
    void loadsARepeatOnceAndSetsABadMessageAside() throws Exception {
        assertDemonstrates(Map.of());
    }
}
