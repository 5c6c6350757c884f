package io.sqlxml.internal.load;

import io.sqlxml.internal.value.DatePatterns;
import java.util.List;

/**
 * The options that only an XML load has, under their names there.
 *
 * @param set the keys of the option {@code set}, each {@code TABLE.COLUMN}
 */
public record LoadSettings(
        boolean keepIdentity,
        boolean schemaGen,
        boolean sgDropTables,
        boolean sgUseId,
        boolean validate,
        LateKeys lateKeys,
        DatePatterns datePatterns,
        List<String> set) {}
