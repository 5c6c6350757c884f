package io.sqlxml.internal.camel.operation;

import io.sqlxml.BcpRecordOptions;
import io.sqlxml.LoadOptions;
import io.sqlxml.RejectOptions;
import io.sqlxml.SqlXmlException;
import io.sqlxml.internal.bcp.BadRecordCounter;
import io.sqlxml.internal.bcp.BcpFormat;
import io.sqlxml.internal.bcp.BulkRowset;
import io.sqlxml.internal.bcp.RecordRange;
import io.sqlxml.internal.camel.message.InputBody;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.Limits;
import io.sqlxml.internal.value.DatePatterns;
import java.io.Closeable;
import java.util.Iterator;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.function.LongSupplier;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;

/** {@code sqlxml:bcpRows:FORMAT}, which turns a data file into an iterator of maps. */
public final class BcpRowsOperation implements Operation {
    private final OperationContext context;
    private final BcpFormat format;
    private final RecordRange range;
    private final DatePatterns dates;
    private final Limits limits;
    private final long maxErrors;

    public BcpRowsOperation(
            OperationContext context, BcpRecordOptions records, LoadOptions load, RejectOptions rejects) {
        this.context = context;
        format = BcpOptionValues.formatFile(context.requiredTarget("a format file"), records, context);
        BulkRowset.checkNames(format);
        range = BcpOptionValues.recordRange(records);
        dates = DatePatterns.of(load.getDatePatterns());
        limits = context.limits();
        maxErrors = OptionValues.maxErrors(rejects);
    }

    @Override
    public void process(Exchange exchange) {
        InputBody body = InputBody.of(exchange, limits);
        try {
            BadRecordCounter badRecords =
                    new BadRecordCounter(maxErrors, context.common().isShowValues());
            BulkRowset rowset = new BulkRowset(format, body.input(), range, dates, badRecords);
            exchange.getMessage().setBody(new RecordIterator(rowset, badRecords, body));
        } catch (Failure failure) {
            body.close();
            throw failure;
        }
    }

    /** Closes itself after the last record and after a failure. Camel's splitter closes it too. */
    private final class RecordIterator implements Iterator<Map<String, @Nullable Object>>, Closeable, LongSupplier {
        private final BadRecordCounter badRecords;
        private final BulkRowset rowset;
        private final InputBody body;
        private @Nullable Map<String, @Nullable Object> ahead;
        private @Nullable SqlXmlException failed;
        private boolean closed;

        RecordIterator(BulkRowset rowset, BadRecordCounter badRecords, InputBody body) {
            this.rowset = rowset;
            this.badRecords = badRecords;
            this.body = body;
        }

        @Override
        public boolean hasNext() {
            if (ahead == null && !closed) {
                try {
                    ahead = rowset.next();
                } catch (Failure failure) {
                    failed = context.toException(failure);
                }
                if (ahead == null) {
                    close();
                }
            }
            // A failure is kept for next(), so that a splitter still delivers the record before it.
            return ahead != null || failed != null;
        }

        @Override
        public Map<String, @Nullable Object> next() {
            Map<String, @Nullable Object> row = hasNext() ? ahead : null;
            SqlXmlException failure = failed;
            ahead = null;
            failed = null;
            if (row == null) {
                throw failure != null ? failure : new NoSuchElementException();
            }
            return row;
        }

        /** The number of bad records left out so far, for the command line. */
        @Override
        public long getAsLong() {
            return badRecords.count();
        }

        @Override
        public void close() {
            if (closed) {
                return;
            }
            closed = true;
            // The iterator has replaced the body, so it has to close a plain stream itself.
            body.closeWithStream();
        }
    }
}
