package io.sqlxml.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Keeps the fuzz targets working, and what Jazzer once found fixed, without Jazzer. */
class SeedsTest {
    @ParameterizedTest
    @MethodSource("io.sqlxml.fuzz.Fuzz#targets")
    void everySeedAndItsFirstHalfEndInAResultOrAFailure(String target) throws Exception {
        var fuzzer = Fuzz.type(target).getMethod("fuzzerTestOneInput", byte[].class);
        List<byte[]> seeds = Fuzz.seeds(target);

        assertThat(seeds).isNotEmpty().allSatisfy(seed -> {
            fuzzer.invoke(null, seed);
            fuzzer.invoke(null, Arrays.copyOf(seed, seed.length / 2));
        });
    }
}
