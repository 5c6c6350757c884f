package io.sqlxml.internal.load;

import io.sqlxml.internal.value.DatePatterns;
import java.util.List;

/**
 * The options that apply only to an XML load. Each component has the name of its endpoint option.
 *
 * @param set the keys of the option {@code set}, each of the form {@code TABLE.COLUMN}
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
