package io.sqlxml.bench;

import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Draws the seconds of each comparison as a bar chart in SVG, each on a scale of its own. */
final class Chart {
    private static final int LABELS = 190;
    private static final int BARS = 440;
    private static final int LINE = 20;

    private Chart() {}

    static String of(List<Comparison.Result> comparisons) {
        StringBuilder body = new StringBuilder();
        int y = 4;
        for (Comparison.Result comparison : comparisons) {
            y += LINE + 6;
            body.append(text(10, y - 6, "font-weight='bold'", comparison.title()));
            double longest = Collections.max(comparison.seconds().values());
            for (Map.Entry<String, Double> time : comparison.seconds().entrySet()) {
                int width = (int) Math.max(1, BARS * time.getValue() / longest);
                body.append(text(LABELS - 8, y + 13, "text-anchor='end'", time.getKey()))
                        .append("<rect x='" + LABELS + "' y='" + y + "' width='" + width + "' height='" + (LINE - 4)
                                + "' fill='" + (time.getKey().equals(Comparison.OURS) ? "#d9600b" : "#9aa5b1")
                                + "'/>\n")
                        .append(text(
                                LABELS + width + 6, y + 13, "", String.format(Locale.ROOT, "%.2f s", time.getValue())));
                y += LINE;
            }
        }
        return "<svg xmlns='http://www.w3.org/2000/svg' width='" + (LABELS + BARS + 70) + "' height='" + (y + 8)
                + "' font-family='sans-serif' font-size='13'>\n<rect width='100%' height='100%' fill='white'/>\n" + body
                + "</svg>\n";
    }

    private static String text(int x, int y, String attributes, String text) {
        return "<text x='" + x + "' y='" + y + "' " + attributes + ">" + text + "</text>\n";
    }
}
