package io.sqlxml.bench;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;

/**
 * Times several ways to do the same work. The candidates take turns, for one warm-up round and then several measured
 * ones, of which the median counts. All must leave the same result.
 */
final class Comparison {
    /** The name under which the component runs. */
    static final String OURS = "sqlxml";

    private static final int ROUNDS = Integer.getInteger("rounds", 3);

    @FunctionalInterface
    interface Step {
        void run() throws Exception;
    }

    /** Median seconds by candidate. */
    record Result(String title, Map<String, Double> seconds) {
        double ratio(String one, String other) {
            return requireNonNull(seconds.get(one), one) / requireNonNull(seconds.get(other), other);
        }
    }

    private record Candidate(Step before, Step work, boolean checked) {}

    private final String title;
    private final Map<String, Candidate> candidates = new LinkedHashMap<>();
    private Step before = () -> {};
    private Callable<Object> everyRound = () -> "";
    private Callable<Object> warmUp = () -> "";
    private int rounds = ROUNDS;

    Comparison(String title) {
        this.title = title;
    }

    /** Runs, untimed, before each candidate that is added from now on. */
    Comparison before(Step step) {
        before = step;
        return this;
    }

    /**
     * Sets the results that must be equal for all candidates. The quick one is checked after every run, and the slow
     * one only in the first round.
     */
    Comparison check(Callable<Object> quick, Callable<Object> thorough) {
        everyRound = quick;
        warmUp = thorough;
        return this;
    }

    Comparison rounds(int atLeast) {
        rounds = Math.max(rounds, atLeast);
        return this;
    }

    Comparison add(String name, Step work) {
        candidates.put(name, new Candidate(before, work, true));
        return this;
    }

    /** A candidate that leaves no result, such as one that only reads. */
    Comparison addUnchecked(String name, Step work) {
        candidates.put(name, new Candidate(before, work, false));
        return this;
    }

    Result run() throws Exception {
        Map<String, List<Double>> times = new LinkedHashMap<>();
        Map<String, Object> expected = new HashMap<>();
        for (int round = 0; round <= rounds; round++) {
            for (Map.Entry<String, Candidate> entry : candidates.entrySet()) {
                Candidate candidate = entry.getValue();
                candidate.before.run();
                System.gc();
                long start = System.nanoTime();
                candidate.work.run();
                times.computeIfAbsent(entry.getKey(), name -> new ArrayList<>()).add((System.nanoTime() - start) / 1e9);
                if (candidate.checked) {
                    compare(entry.getKey(), everyRound.call(), expected, "quick");
                    if (round == 0) {
                        compare(entry.getKey(), warmUp.call(), expected, "thorough");
                    }
                }
            }
        }
        Map<String, Double> medians = new LinkedHashMap<>();
        System.out.println(title);
        times.forEach((name, all) -> {
            List<Double> sorted = all.stream().skip(1).sorted().toList();
            medians.put(name, sorted.get(sorted.size() / 2));
            System.out.printf(
                    Locale.ROOT,
                    "  %-28s %8.3f s  (%.3f to %.3f)%n",
                    name,
                    medians.get(name),
                    sorted.get(0),
                    sorted.get(sorted.size() - 1));
        });
        return new Result(title, medians);
    }

    private void compare(String name, Object result, Map<String, Object> expected, String check) {
        Object first = expected.computeIfAbsent(check, unused -> result);
        if (!first.equals(result)) {
            throw new IllegalStateException(
                    title + ": " + name + " left " + result + ", and the first candidate " + first);
        }
    }
}
