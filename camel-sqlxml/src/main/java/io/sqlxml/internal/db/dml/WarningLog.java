package io.sqlxml.internal.db.dml;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs each warning once for an endpoint, and not for each of its messages. Thread-safe. */
public final class WarningLog {
    private static final Logger LOG = LoggerFactory.getLogger(WarningLog.class);

    private final Set<String> given = ConcurrentHashMap.newKeySet();

    public void once(String warning) {
        if (given.add(warning)) {
            LOG.warn(warning);
        }
    }
}
