package io.sqlxml.internal.load;

import io.sqlxml.internal.mapping.Mapping;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs the warnings of one endpoint, and keeps those that every message would repeat from flooding the log. Thread-safe. */
final class LoadWarnings {
    private static final Logger LOG = LoggerFactory.getLogger(XmlLoader.class);
    private static final int MAX_AT_START = 20;
    private static final int MAX_SUBJECTS = 2000;

    private final Set<String> subjects = ConcurrentHashMap.newKeySet();

    void logMapping(Mapping mapping) {
        List<String> warnings = mapping.warnings();
        warnings.stream().limit(MAX_AT_START).forEach(this::always);
        if (warnings.size() > MAX_AT_START) {
            always("The mapping has " + (warnings.size() - MAX_AT_START) + " more warnings, which explain lists.");
        }
    }

    void always(String warning) {
        LOG.warn(warning);
    }

    /** Logs the warning unless one on the same subject has been logged. */
    void once(String subject, String warning) {
        if (subjects.size() < MAX_SUBJECTS && subjects.add(subject)) {
            always(warning);
        }
    }
}
