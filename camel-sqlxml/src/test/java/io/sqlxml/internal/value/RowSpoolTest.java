package io.sqlxml.internal.value;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sqlxml.internal.io.TempFolder;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RowSpoolTest {
    @TempDir
    Path folder;

    @Test
    void everyKindOfValueComesBackExactly() {
        Object[] row = {
            null,
            0L,
            Long.MIN_VALUE,
            Long.MAX_VALUE,
            "",
            "é東😀",
            "half \uD83D of a pair",
            "\uDE00",
            new BigDecimal("1.50"),
            new BigDecimal("-999999999999999999"),
            new BigDecimal("1E+30"),
            new BigDecimal("-12345678901234567890.123456789"),
            -0.0,
            Double.NaN,
            Float.MIN_VALUE,
            true,
            false,
            LocalDate.MIN,
            LocalTime.MAX,
            LocalDateTime.MAX,
            OffsetTime.parse("23:59:59.5-09:30"),
            OffsetDateTime.parse("0001-01-01T00:00:00+01:00"),
            new UUID(-1, Long.MIN_VALUE),
            new byte[0],
            new byte[] {0, -1}
        };
        try (RowSpool spool = new RowSpool(new TempFolder(folder))) {
            spool.add(row);
            spool.add(new Object[0]);
            RowSpool.SpoolCursor rows = spool.rows();

            assertThat(rows.next()).containsExactly(row);
            assertThat(rows.next()).isEmpty();
            assertThat(rows.hasNext()).isFalse();
        }
    }

    /** The rows cross page boundaries, some are longer than a page, and together they spill to disk. */
    @ParameterizedTest
    @ValueSource(ints = {1, 16})
    void anyRangeCanBeReadWhileRowsAreAdded(int cachedPages) {
        Random random = new Random(1);
        List<String> texts = new ArrayList<>();
        List<Long> positions = new ArrayList<>(List.of(0L));
        try (RowSpool spool = new RowSpool(new TempFolder(folder), new ValueCodec(), cachedPages)) {
            for (int n = 0; n < 3000; n++) {
                texts.add(n + "x".repeat(random.nextInt(n % 100 == 0 ? 30_000 : 400)));
                spool.add(new Object[] {texts.get(n)});
                positions.add(spool.position());

                int from = random.nextBoolean() ? n : random.nextInt(n + 1);
                int to = Math.min(n + 1, from + 5);
                List<String> read = new ArrayList<>();
                for (RowSpool.SpoolCursor rows = spool.rows(positions.get(from), positions.get(to)); rows.hasNext(); ) {
                    read.add(rows.next(String[]::new)[0]);
                }
                assertThat(read).isEqualTo(texts.subList(from, to));
            }
        }
    }

    @Test
    void aClosedSpoolCanBeFilledAgain() {
        RowSpool spool = new RowSpool(new TempFolder(folder));
        for (String text : List.of("first", "other")) {
            spool.add(new Object[] {text});
            assertThat(spool.rows().next()).containsExactly(text);
            spool.close();
        }
    }

    @Test
    void aValueOfAnotherClassIsRefused() {
        try (RowSpool spool = new RowSpool(new TempFolder(folder))) {
            assertThatThrownBy(() -> spool.add(new Object[] {7})).hasMessageContaining("java.lang.Integer");
        }
    }
}
