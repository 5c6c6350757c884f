package io.sqlxml.internal.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PagedLongArrayTest {
    @Test
    void keepsMoreThanFitsInMemory(@TempDir Path folder) {
        try (PagedLongArray table = new PagedLongArray(new TempFolder(folder))) {
            for (long i = 0; i < 1_000_000; i += 7) {
                table.set(i, -i);
            }
            for (long i = 1_200_000; i >= 0; i -= 3) {
                assertThat(table.get(i)).isEqualTo(i % 7 == 0 && i < 1_000_000 ? -i : 0);
            }
        }
    }
}
