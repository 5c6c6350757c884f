package io.sqlxml.internal.write.plan;

import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.dml.WarningLog;
import io.sqlxml.internal.db.dml.WriteSupport;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.write.buffer.BufferedRow;
import io.sqlxml.internal.write.buffer.Chunk;
import java.util.function.BooleanSupplier;

/**
 * What the parts of one load share.
 *
 * @param large whether the plan was checked for this load, which may then use its defaults and the bulk path
 * @param alwaysBulk whether even a single row takes the bulk path
 */
public record WriteContext(
        Session session,
        BoundFormat format,
        WriteSettings settings,
        WarningLog warnings,
        boolean large,
        boolean alwaysBulk,
        BooleanSupplier stopped) {
    public WritePlan plan() {
        return format.plan();
    }

    public WriteSupport support() {
        return format.plan().support;
    }

    public Chunk newChunk(long firstRecord, long firstSerial) {
        return new Chunk(plan().targets(), settings.tempFolder(), firstRecord, firstSerial);
    }

    public Failure place(Failure failure, BufferedRow row) {
        return format.place(failure, row.position, row.origin);
    }

    public void checkRunning() {
        if (stopped.getAsBoolean()) {
            throw stoppedFailure();
        }
    }

    public static Failure stoppedFailure() {
        return Failure.environment(
                "The load was stopped, and what it had not committed is undone. Send the message again.");
    }
}
