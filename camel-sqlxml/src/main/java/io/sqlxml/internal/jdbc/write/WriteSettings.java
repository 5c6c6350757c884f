package io.sqlxml.internal.jdbc.write;

import io.sqlxml.internal.io.TempFolder;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The options of an endpoint that steer the row writer, under their names there. */
public record WriteSettings(
        boolean keepNulls,
        boolean checkConstraints,
        boolean transaction,
        boolean forceTableLock,
        boolean nativeBulk,
        boolean ignoreDuplicateKeys,
        boolean upsert,
        long maxErrors,
        long commitEvery,
        String loadScope,
        @Nullable Path errorLogFile,
        boolean showValues,
        TempFolder tempFolder) {}
