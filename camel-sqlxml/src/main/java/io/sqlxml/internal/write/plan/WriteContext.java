package io.sqlxml.internal.write.plan;

import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.dml.WarningLog;
import io.sqlxml.internal.db.dml.WriteSupport;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.EntryNames;
import io.sqlxml.internal.write.buffer.BufferedRow;
import io.sqlxml.internal.write.buffer.Chunk;
import java.util.function.BooleanSupplier;

/**
 * The session, plan and settings that all parts of one load share.
 *
 * @param large whether the input is 64 KB or more. Such a load has checked that its plan is current, and so may use the
 *     plan's defaults and the bulk protocol.
 * @param alwaysBulk whether even a single row goes through the bulk protocol
 */
public record WriteContext(
        Session session,
        BoundInput format,
        EntryNames entries,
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

    public Failure withPosition(Failure failure, BufferedRow row) {
        return format.withPosition(failure, entries.lineAt(row.position), row.origin)
                .inEntry(entries.nameAt(row.position));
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
