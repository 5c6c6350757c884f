package io.sqlxml.internal.forxml;

import io.sqlxml.internal.tsql.syntax.ForXmlClause;
import io.sqlxml.internal.tsql.translate.ResultColumn;
import io.sqlxml.internal.xml.XmlNames;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Everything that determines how rows are written as XML: the FOR XML clause, the columns and the output settings.
 *
 * @param namespaces the URIs of WITH XMLNAMESPACES by prefix
 * @param firstSource the table after which AUTO mode names its element if no column comes directly from a table
 */
public record ForXmlSpec(
        ForXmlClause clause,
        Map<String, String> namespaces,
        ResultColumn.@Nullable SourceTable firstSource,
        List<ResultColumn> columns,
        OutputSettings output) {

    /**
     * Checks a name that will be written without encoding. It must be a valid XML name, and any prefix must be
     * declared.
     */
    void checkName(String name, String subject) {
        String prefix = name.substring(0, Math.max(0, name.indexOf(':')));
        if (!XmlNames.isQName(name)) {
            throw ForXmlClause.fault(6850, subject + " is not a valid XML name", "Rename it.");
        } else if (XmlNames.isDeclaration(name)) {
            throw ForXmlClause.fault(6867, subject + " uses xmlns", "Declare namespaces in WITH XMLNAMESPACES.");
        } else if (!prefix.isEmpty()
                && !namespaces.containsKey(prefix)
                && !prefix.equals("xml")
                && !(prefix.equals("xsi") && clause.xsiNil())) {
            throw ForXmlClause.fault(
                    6846, subject + " has the undeclared prefix " + prefix, "Declare it in WITH XMLNAMESPACES.");
        }
    }
}
