package io.sqlxml.internal.write.reject;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.Spool;
import io.sqlxml.internal.value.RowSpool;
import io.sqlxml.internal.write.buffer.Chunk;
import io.sqlxml.internal.write.plan.WriteSettings;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The bad records of one load. This class counts them against {@code maxErrors}, logs them, and keeps their text until
 * just before the commit, when it sends them to the {@link RejectSink}.
 */
public final class RejectedRecords implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(RejectedRecords.class);

    private static final int MAX_WARNINGS = 10;

    private final WriteSettings settings;
    private final @Nullable RejectSink sink;
    private final ErrorLog log;

    /** A row for each record that has not been sent: its line, its message, and where its text starts and ends. */
    private final RowSpool unsent;

    private final Spool texts;
    private long count;
    private long byEarlierDeliveries;

    public RejectedRecords(WriteSettings settings, @Nullable RejectSink sink, ErrorLog log) {
        this.settings = settings;
        this.sink = sink;
        this.log = log;
        unsent = new RowSpool(settings.tempFolder());
        texts = new Spool(settings.tempFolder());
    }

    public boolean areAllowed() {
        return settings.maxErrors() != 0;
    }

    /** Whether a row that the database refuses only rejects its record, and does not end the load. */
    public boolean coverRefusedRows() {
        return areAllowed() && !settings.refusalsAreFatal();
    }

    public boolean needText() {
        return areAllowed() && (sink != null || (log.isEnabled() && settings.showValues()));
    }

    public boolean haveRoomFor(long more) {
        return settings.maxErrors() < 0 || total() + more <= settings.maxErrors();
    }

    public Failure oneTooMany(Failure failure) {
        return areAllowed() ? failure.beyondMaxErrors(settings.maxErrors()) : failure;
    }

    public void add(Chunk chunk, long record, Failure failure) {
        if (!haveRoomFor(1)) {
            throw oneTooMany(failure);
        }
        String message = failure.message(settings.showValues());
        if (++count <= MAX_WARNINGS) {
            LOG.warn("Rejected a record{}. {}", count == MAX_WARNINGS ? ", the last to be logged here" : "", message);
        }
        long start = texts.size();
        chunk.copySource(record, texts);
        log.add(failure.withText("Rejected a record. ", ""), texts.open(start, texts.size()));
        if (sink == null) {
            texts.discard();
            return;
        }
        unsent.add(new Object[] {failure.line(), message, start, texts.size()});
    }

    /** Sends each waiting record to the sink. Each gets a spool of its own, because the receiver may keep it. */
    public void send() {
        if (sink == null || unsent.position() == 0) {
            return;
        }
        try {
            for (RowSpool.SpoolCursor rows = unsent.rows(); rows.hasNext(); ) {
                Object[] row = rows.next(Object[]::new);
                Spool text = new Spool(settings.tempFolder());
                texts.open((Long) row[2], (Long) row[3]).transferTo(text);
                sink.send(text.open(), (String) row[1], (Long) row[0]);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        close();
    }

    /** The records that this delivery has rejected. {@link #total} adds those of earlier deliveries of the same id. */
    public long count() {
        return count;
    }

    public long total() {
        return byEarlierDeliveries + count;
    }

    public void resumeAt(long total) {
        byEarlierDeliveries = total - count;
    }

    @Override
    public void close() {
        unsent.close();
        texts.discard();
    }
}
