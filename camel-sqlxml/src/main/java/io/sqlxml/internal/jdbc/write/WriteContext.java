package io.sqlxml.internal.jdbc.write;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.jdbc.Session;
import java.util.function.BooleanSupplier;

/**
 * What the parts of one load share.
 *
 * @param large whether the plan was checked for this load, which may then use its defaults and the bulk path
 * @param alwaysBulk whether even a single row takes the bulk path
 */
record WriteContext(
        Session session,
        BoundFormat format,
        WriteSettings settings,
        WarningLog warnings,
        boolean large,
        boolean alwaysBulk,
        BooleanSupplier stopped) {
    WritePlan plan() {
        return format.plan();
    }

    WriteSupport support() {
        return format.plan().support;
    }

    Failure place(Failure failure, BufferedRow row) {
        return format.place(failure, row.position, row.origin);
    }

    void checkRunning() {
        if (stopped.getAsBoolean()) {
            throw WriterThread.stopped();
        }
    }
}
