package io.sqlxml.internal.write.plan;

import io.sqlxml.internal.io.TempFolder;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The options of an endpoint that steer the row writer, under their names there.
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
        TempFolder tempFolder) {}
