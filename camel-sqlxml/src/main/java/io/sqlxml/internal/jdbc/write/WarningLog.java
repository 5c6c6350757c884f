package io.sqlxml.internal.jdbc.write;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Logs each warning once for an endpoint, and not for each of its messages. Thread-safe. */
final class WarningLog {
    private final Set<String> given = ConcurrentHashMap.newKeySet();

    void once(String warning) {
        if (given.add(warning)) {
            WriteSupport.LOG.warn(warning);
        }
    }
}
