package io.sqlxml.internal.write;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Tells running loads that their route has stopped. Thread-safe. */
public final class StopSignal {
    private final Set<Runnable> listeners = ConcurrentHashMap.newKeySet();
    private volatile boolean raised;

    public void raise() {
        raised = true;
        listeners.forEach(Runnable::run);
    }

    boolean isRaised() {
        return raised;
    }

    void add(Runnable listener) {
        listeners.add(listener);
    }

    void remove(Runnable listener) {
        listeners.remove(listener);
    }
}
