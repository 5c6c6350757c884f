package io.sqlxml;

import org.apache.camel.spi.Metadata;

/** The names of the headers. */
public final class SqlXmlConstants {
    @Metadata(label = "load,bcpIn,bcpOut", description = "The number of rows written.", javaType = "Long")
    public static final String ROW_COUNT = "CamelSqlXmlRowCount";

    @Metadata(
            label = "load,bcpIn",
            description = "The number of rows written, by table.",
            javaType = "Map<String, Long>")
    public static final String ROW_COUNTS = "CamelSqlXmlRowCounts";

    @Metadata(label = "load,bcpIn", description = "The number of rows skipped as duplicates.", javaType = "Long")
    public static final String SKIPPED_COUNT = "CamelSqlXmlSkippedCount";

    @Metadata(label = "load,bcpIn,bcpOut", description = "The number of outermost records rejected.", javaType = "Long")
    public static final String REJECTED_COUNT = "CamelSqlXmlRejectedCount";

    @Metadata(
            label = "load",
            description = "The number of elements, attributes and texts that were left out of the records.",
            javaType = "Long")
    public static final String UNDESCRIBED_COUNT = "CamelSqlXmlUndescribedCount";

    @Metadata(label = "load", description = "The same number, by path.", javaType = "Map<String, Long>")
    public static final String UNDESCRIBED_COUNTS = "CamelSqlXmlUndescribedCounts";

    @Metadata(
            label = "load,bcpIn",
            description = "Whether the loadId had been loaded before, so that nothing was loaded now.",
            javaType = "Boolean")
    public static final String DUPLICATE = "CamelSqlXmlDuplicate";

    @Metadata(
            label = "load",
            description = "On a message to rejectUri: why the record was rejected.",
            javaType = "String")
    public static final String ERROR = "CamelSqlXmlError";

    @Metadata(label = "load", description = "On a message to rejectUri: the line of the fault.", javaType = "Long")
    public static final String LINE = "CamelSqlXmlLine";

    @Metadata(
            label = "query,view,select",
            description = "The number of top-level elements, not counting a root.",
            javaType = "Long")
    public static final String ELEMENT_COUNT = "CamelSqlXmlElementCount";

    @Metadata(
            label = "view",
            description = "Replaces the option xpath, if allowXPathFromHeader is set.",
            javaType = "String")
    public static final String XPATH = "CamelSqlXmlXPath";

    @Metadata(
            label = "store",
            description = "The key of the row: given, or generated and returned.",
            javaType = "Object")
    public static final String KEY = "CamelSqlXmlKey";

    @Metadata(
            label = "store",
            description = "The number of node rows that the write inserted, updated or deleted.",
            javaType = "Long")
    public static final String INDEX_ROWS_CHANGED = "CamelSqlXmlIndexRowsChanged";

    private SqlXmlConstants() {}
}
