package io.sqlxml.bench;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;

/** Contestants take turns: one round to warm up, then the median of the others. All must leave the same result. */
final class Race {
    /** The name under which the component runs. */
    static final String OURS = "sqlxml";

    private static final int ROUNDS = Integer.getInteger("rounds", 3);

    @FunctionalInterface
    interface Step {
        void run() throws Exception;
    }

    /** Median seconds by contestant. */
    record Result(String title, Map<String, Double> seconds) {
        double ratio(String one, String other) {
            return requireNonNull(seconds.get(one), one) / requireNonNull(seconds.get(other), other);
        }
    }

    private record Contestant(Step before, Step work, boolean checked) {}

    private final String title;
    private final Map<String, Contestant> contestants = new LinkedHashMap<>();
    private Step before = () -> {};
    private Callable<Object> everyRound = () -> "";
    private Callable<Object> warmUp = () -> "";
    private int rounds = ROUNDS;

    Race(String title) {
        this.title = title;
    }

    /** Runs, untimed, before each contestant that is added from now on. */
    Race before(Step step) {
        before = step;
        return this;
    }

    /** What has to be equal after every run, and what only after those of the first round, as it takes long. */
    Race check(Callable<Object> quick, Callable<Object> thorough) {
        everyRound = quick;
        warmUp = thorough;
        return this;
    }

    Race rounds(int atLeast) {
        rounds = Math.max(rounds, atLeast);
        return this;
    }

    Race add(String name, Step work) {
        contestants.put(name, new Contestant(before, work, true));
        return this;
    }

    /** A contestant that leaves no result, such as one that only reads. */
    Race addUnchecked(String name, Step work) {
        contestants.put(name, new Contestant(before, work, false));
        return this;
    }

    Result run() throws Exception {
        Map<String, List<Double>> times = new LinkedHashMap<>();
        Map<String, Object> expected = new HashMap<>();
        for (int round = 0; round <= rounds; round++) {
            for (Map.Entry<String, Contestant> entry : contestants.entrySet()) {
                Contestant contestant = entry.getValue();
                contestant.before.run();
                System.gc();
                long start = System.nanoTime();
                contestant.work.run();
                times.computeIfAbsent(entry.getKey(), name -> new ArrayList<>()).add((System.nanoTime() - start) / 1e9);
                if (contestant.checked) {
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
                    title + ": " + name + " left " + result + ", and the first contestant " + first);
        }
    }
}
