package io.sqlxml.internal.load;

import io.sqlxml.internal.io.Limits;
import io.sqlxml.internal.io.Utf8Collector;

/** Collects XML markup in memory as the value of one column, and fails if it grows beyond {@code maxValueLength}. */
final class MarkupCollector {
    private final Utf8Collector text;
    final XmlCopier copier;

    MarkupCollector(Limits limits) {
        text = new Utf8Collector(limits::checkValueLength);
        copier = new XmlCopier(text);
    }

    /** Closes any open elements and returns the markup. */
    String finish() {
        copier.out.endTo(0);
        copier.out.flush();
        return text.take();
    }
}
