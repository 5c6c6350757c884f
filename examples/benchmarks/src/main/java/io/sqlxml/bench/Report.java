package io.sqlxml.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** The figures of a run. */
final class Report {
    private final StringBuilder table =
            new StringBuilder("| Work | Measure | Seconds | Figure | Target |\n| --- | --- | --- | --- | --- |\n");
    private final List<Race.Result> charted = new ArrayList<>();

    /** One contestant's time over another's, for which there is no target. */
    void ratio(Race.Result race, String one, String other) {
        add(race, one, other, "");
    }

    void atMost(double target, Race.Result race, String one, String other) {
        add(race, one, other, "at most " + target + "×" + (race.ratio(one, other) <= target ? "" : ": **missed**"));
    }

    void atLeast(double target, Race.Result race, String one, String other) {
        add(race, one, other, "at least " + target + "×" + (race.ratio(one, other) >= target ? "" : ": **missed**"));
    }

    private void add(Race.Result race, String one, String other, String target) {
        String seconds = String.format(
                Locale.ROOT,
                "%.3g / %.3g",
                race.seconds().get(one),
                race.seconds().get(other));
        row(
                race.title(),
                one + " / " + other,
                seconds,
                String.format(Locale.ROOT, "%.2f×", race.ratio(one, other)),
                target);
    }

    /** A figure that is no ratio of a race. */
    void figure(String work, String measure, String figure) {
        row(work, measure, "", figure, "");
    }

    private void row(String... cells) {
        table.append("| ").append(String.join(" | ", cells)).append(" |\n");
    }

    void chart(Race.Result race) {
        charted.add(race);
    }

    List<Race.Result> charted() {
        return charted;
    }

    String table() {
        return table.toString();
    }
}
