package io.sqlxml.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.sqlxml.internal.bcp.BadRecordCounter;
import io.sqlxml.internal.bcp.BcpFormat;
import io.sqlxml.internal.bcp.BulkRowset;
import io.sqlxml.internal.bcp.CodePages;
import io.sqlxml.internal.bcp.CsvQuote;
import io.sqlxml.internal.bcp.RecordRange;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.Input;
import io.sqlxml.internal.io.Limits;
import io.sqlxml.internal.value.DatePatterns;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The record splitter and the readers of values. The first two bytes pick a format and a code page. */
public final class DataFileFuzz {
    private static final List<BcpFormat> FORMATS = new ArrayList<>();
    private static final List<String> CODE_PAGES = List.of("65001", "932");

    private static final byte[] CSV = "14.0\n2\n1 SQLCHAR 0 0 \"|\" 1 a\n2 SQLCHAR 0 0 \"\\n\" 2 b".getBytes(UTF_8);

    private DataFileFuzz() {}

    private static List<BcpFormat> formats() throws IOException {
        if (FORMATS.isEmpty()) {
            for (String text : FormatFuzz.seeds()) {
                for (String page : text.contains("F_MISSING") ? List.<String>of() : CODE_PAGES) {
                    FORMATS.add(BcpFormat.read(
                            "format",
                            location -> new ByteArrayInputStream(text.getBytes(UTF_8)),
                            CodePages.named(page)));
                }
            }
            for (String page : CODE_PAGES) {
                FORMATS.add(BcpFormat.read("format", location -> new ByteArrayInputStream(CSV), CodePages.named(page))
                        .withQuote(new CsvQuote("\"")));
            }
        }
        return FORMATS;
    }

    public static List<String> seeds() throws IOException {
        return IntStream.range(0, formats().size())
                .mapToObj(i -> (char) (i / 2) + "" + (char) (i % 2) + "1\t1\t.5\t2,2020-01-31 10:00:00.5\r\n\4\0\0\0\0")
                .toList();
    }

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        if (input.length < 2) {
            return;
        }
        BcpFormat format = formats()
                .get((2 * (input[0] & 0xFF) + (input[1] & 1)) % formats().size());
        try {
            Input data = Input.ofBytes(new ByteArrayInputStream(input, 2, input.length - 2), Limits.DEFAULT);
            BulkRowset rows = new BulkRowset(
                    format,
                    data,
                    new RecordRange(1, Long.MAX_VALUE),
                    DatePatterns.NONE,
                    new BadRecordCounter(-1, true));
            for (int count = 1; rows.next() != null; count++) {
                assertThat(count).isLessThan(input.length);
            }
        } catch (Failure refusal) {
            assertThat(refusal.kind()).isEqualTo(Failure.Kind.DATA);
        }
    }
}
