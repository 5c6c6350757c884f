package io.sqlxml.internal.camel.message;

import io.sqlxml.SqlXmlConstants;
import io.sqlxml.internal.bcp.DataFile;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.SpoolStream;
import java.nio.charset.Charset;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;

/** A bcp data file, to be delivered as one message or as one message for each record. */
public record BcpPollResult(DataFile file, long rejected) implements PollResult {
    @Override
    public boolean isEmpty() {
        return file.count() == 0;
    }

    @Override
    public long size() {
        return file.count();
    }

    @Override
    public void fill(Exchange exchange) {
        fill(exchange, file.bytes(), file.count());
    }

    private void fill(Exchange exchange, SpoolStream bytes, long records) {
        Charset charset = file.charset();
        if (charset != null) {
            SpooledBody.setText(exchange, bytes, charset);
        } else {
            SpooledBody.setBytes(exchange, bytes);
        }
        exchange.getMessage().setHeader(SqlXmlConstants.ROW_COUNT, records);
        exchange.getMessage().setHeader(SqlXmlConstants.REJECTED_COUNT, rejected);
    }

    @Override
    public Iterator<PollItem> items() {
        Iterator<DataFile.ExportedRecord> records = file.records();
        return new Iterator<>() {
            @Override
            public boolean hasNext() {
                return records.hasNext();
            }

            @Override
            public PollItem next() {
                return new RecordItem(BcpPollResult.this, records.next());
            }
        };
    }

    @Override
    public long faultsAmong(long items) {
        return file.faults();
    }

    @Override
    public void close() {
        file.close();
    }

    private record RecordItem(BcpPollResult whole, DataFile.ExportedRecord entry) implements PollItem {
        @Override
        public void fill(Exchange exchange) {
            whole.fill(exchange, entry.bytes(), 1);
        }

        @Override
        public Map<String, @Nullable Object> values(Set<String> names) {
            return entry.values();
        }

        @Override
        public @Nullable Failure fault() {
            return entry.fault();
        }
    }
}
