package io.sqlxml.internal.jdbc.write;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.jdbc.Session;
import java.util.function.BooleanSupplier;

/**
 * What the parts of one load share.
 *
 * @param large whether the plan was checked for this load, which may then use its defaults and the bulk path
 * @param eager whether even a single row takes the bulk path
 */
record WriteContext(
        Session session,
        Source source,
        WriteSettings settings,
        Warnings warnings,
        boolean large,
        boolean eager,
        BooleanSupplier stopped) {
    WritePlan plan() {
        return source.plan();
    }

    WriteSupport support() {
        return source.plan().support;
    }

    Failure place(Failure failure, Row row) {
        return source.place(failure, row.position, row.origin);
    }

    void checkRunning() {
        if (stopped.getAsBoolean()) {
            throw WriterThread.stopped();
        }
    }
}
