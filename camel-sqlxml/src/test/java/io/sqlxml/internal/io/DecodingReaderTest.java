package io.sqlxml.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.Random;
import org.junit.jupiter.api.Test;

class DecodingReaderTest {
    private static String read(byte[] bytes) {
        return DecodingReader.readAll(Input.ofBytes(new ByteArrayInputStream(bytes), Limits.DEFAULT));
    }

    @Test
    void decodesAndRefusesExactlyWhatTheJdkDoes() {
        Random random = new Random(1);
        int[] bounds = {0x80, 0x800, 0xD800, 0x110000};
        int refused = 0;
        for (int round = 0; round < 20_000; round++) {
            StringBuilder text = new StringBuilder("ab");
            random.ints(round % 500 == 0 ? 40_000 : 8, 0, bounds.length)
                    .forEach(i -> text.appendCodePoint(random.nextInt(bounds[i])));
            byte[] bytes = text.toString().getBytes(UTF_8);
            if (round % 3 > 0) {
                bytes[2 + random.nextInt(bytes.length - 2)] = (byte) (0x80 + random.nextInt(0x80));
            }
            try {
                assertThat(UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString())
                        .isEqualTo(read(bytes));
            } catch (CharacterCodingException expected) {
                assertThatThrownBy(() -> read(bytes)).hasMessageContaining("do not fit the encoding UTF-8");
                refused++;
            }
        }
        assertThat(refused).isBetween(5000, 13_400);
    }
}
