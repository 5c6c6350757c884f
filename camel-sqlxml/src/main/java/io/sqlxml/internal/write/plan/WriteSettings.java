package io.sqlxml.internal.write.plan;

import io.sqlxml.internal.io.TempFolder;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The options that control the row writer, under the names that they have on the endpoint.
 *
 * @param refusalsAreFatal whether a row that the database refuses ends the load, whatever {@code maxErrors} says
 */
public record WriteSettings(
        boolean keepNulls,
        boolean checkConstraints,
        boolean transaction,
        boolean forceTableLock,
        boolean nativeBulk,
        boolean ignoreDuplicateKeys,
        boolean upsert,
        long maxErrors,
        boolean refusalsAreFatal,
        long commitEvery,
        String loadScope,
        @Nullable Path errorLogFile,
        boolean showValues,
        TempFolder tempFolder) {

    /** Whether a row whose key exists is updated or skipped, and not refused. */
    public boolean merges() {
        return upsert || ignoreDuplicateKeys;
    }
}
