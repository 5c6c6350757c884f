package io.sqlxml.internal.write;

import java.util.Map;

/**
 * The outcome of a load.
 *
 * @param rows the number of rows written, by each table's name in the catalog
 * @param duplicate whether its id had been loaded before, so that it wrote nothing
 */
public record WriteResult(Map<String, Long> rows, long skipped, long rejected, boolean duplicate) {
    public long rowCount() {
        return rows.values().stream().mapToLong(Long::longValue).sum();
    }
}
