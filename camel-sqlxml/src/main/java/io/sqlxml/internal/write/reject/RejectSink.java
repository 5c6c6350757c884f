package io.sqlxml.internal.write.reject;

import io.sqlxml.internal.io.SpoolStream;

/** Receives each rejected record just before the commit. An exception fails the load. */
@FunctionalInterface
public interface RejectSink {
    void send(SpoolStream text, String error, long line);
}
