package io.sqlxml.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Collects the ratios of a run, and prints them as a table. */
final class Report {
    private final StringBuilder table =
            new StringBuilder("| Work | Measure | Seconds | Figure | Target |\n| --- | --- | --- | --- | --- |\n");
    private final List<Comparison.Result> charted = new ArrayList<>();

    /** One candidate's time over another's, for which there is no target. */
    void ratio(Comparison.Result comparison, String one, String other) {
        add(comparison, one, other, "");
    }

    void atMost(double target, Comparison.Result comparison, String one, String other) {
        add(
                comparison,
                one,
                other,
                "at most " + target + "×" + (comparison.ratio(one, other) <= target ? "" : ": **missed**"));
    }

    void atLeast(double target, Comparison.Result comparison, String one, String other) {
        add(
                comparison,
                one,
                other,
                "at least " + target + "×" + (comparison.ratio(one, other) >= target ? "" : ": **missed**"));
    }

    private void add(Comparison.Result comparison, String one, String other, String target) {
        String seconds = String.format(
                Locale.ROOT,
                "%.3g / %.3g",
                comparison.seconds().get(one),
                comparison.seconds().get(other));
        row(
                comparison.title(),
                one + " / " + other,
                seconds,
                String.format(Locale.ROOT, "%.2f×", comparison.ratio(one, other)),
                target);
    }

    /** A figure that is no ratio of a comparison. */
    void figure(String work, String measure, String figure) {
        row(work, measure, "", figure, "");
    }

    private void row(String... cells) {
        table.append("| ").append(String.join(" | ", cells)).append(" |\n");
    }

    void chart(Comparison.Result comparison) {
        charted.add(comparison);
    }

    List<Comparison.Result> charted() {
        return charted;
    }

    String table() {
        return table.toString();
    }
}
