package io.sqlxml.internal.write;

import java.util.Map;

/**
 * What a load did.
 *
 * @param rows the rows written, by the catalogue's name of each table
 * @param duplicate whether its id had been loaded before, so that it wrote nothing
 */
public record WriteResult(Map<String, Long> rows, long skipped, long rejected, boolean duplicate) {
    public long rowCount() {
        return rows.values().stream().mapToLong(Long::longValue).sum();
    }
}
