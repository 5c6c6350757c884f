package io.sqlxml.internal.load.text;

import io.sqlxml.internal.io.Limits;
import io.sqlxml.internal.io.Utf8Collector;

/** Collects XML markup in memory as the value of one column, and fails if it grows beyond {@code maxValueLength}. */
public final class MarkupCollector {
    private final Utf8Collector text;
    public final XmlCopier copier;

    public MarkupCollector(Limits limits) {
        text = new Utf8Collector(limits::checkValueLength);
        copier = new XmlCopier(text);
    }

    /** Closes any open elements and returns the markup. */
    public String finish() {
        copier.out.endTo(0);
        copier.out.flush();
        return text.take();
    }
}
