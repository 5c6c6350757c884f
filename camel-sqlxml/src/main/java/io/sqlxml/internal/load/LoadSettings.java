package io.sqlxml.internal.load;

import io.sqlxml.internal.value.DatePatterns;
import io.sqlxml.internal.xml.ParseSettings;
import java.util.List;
import java.util.Set;

/**
 * The options that apply only to an XML load. Each component is named after its endpoint option.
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
        Set<String> nullValues,
        boolean failsOnUndescribed,
        ParseSettings parsing,
        List<String> set) {}
