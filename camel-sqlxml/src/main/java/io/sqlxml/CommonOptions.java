package io.sqlxml;

import javax.sql.DataSource;
import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriParams;
import org.jspecify.annotations.Nullable;

/** The options of every operation. */
@UriParams
public final class CommonOptions {
    @UriParam(
            label = "common",
            description = "The database. By default that of the component, or the registry's only one.")
    private @Nullable DataSource dataSource;

    @UriParam(label = "advanced", description = "The folder for all temporary files. By default the JVM's own.")
    private @Nullable String tempDirectory;

    @UriParam(defaultValue = "true", label = "security", description = "Whether messages and logs may quote data.")
    private boolean showValues = true;

    @UriParam(defaultValue = "500", label = "security", description = "The deepest nesting of elements.")
    private int maxDepth = 500;

    @UriParam(defaultValue = "10000", label = "security", description = "The most attributes of one element.")
    private int maxAttributes = 10000;

    @UriParam(
            defaultValue = "33554432",
            label = "security",
            description = "The most characters or bytes of one value, tag or comment.")
    private int maxValueLength = 33554432;

    @UriParam(
            defaultValue = "100000",
            label = "security",
            description = "The most entity expansions in a document. A load counts them for each outermost record.")
    private int maxEntityExpansions = 100000;

    @UriParam(
            defaultValue = "274877906944",
            label = "security",
            description = "The most bytes of one input, after decompression.")
    private long maxInputBytes = 274877906944L;

    @UriParam(
            defaultValue = "30000",
            label = "security",
            description =
                    "The most milliseconds that an XQuery may take on one value, or 0 for no limit. Only the xml store runs any.")
    private long xqueryTimeout = 30000;

    CommonOptions() {}

    public @Nullable DataSource getDataSource() {
        return dataSource;
    }

    public void setDataSource(@Nullable DataSource dataSource) {
        this.dataSource = dataSource;
    }

    public @Nullable String getTempDirectory() {
        return tempDirectory;
    }

    public void setTempDirectory(@Nullable String tempDirectory) {
        this.tempDirectory = tempDirectory;
    }

    public boolean isShowValues() {
        return showValues;
    }

    public void setShowValues(boolean showValues) {
        this.showValues = showValues;
    }

    public int getMaxDepth() {
        return maxDepth;
    }

    public void setMaxDepth(int maxDepth) {
        this.maxDepth = maxDepth;
    }

    public int getMaxAttributes() {
        return maxAttributes;
    }

    public void setMaxAttributes(int maxAttributes) {
        this.maxAttributes = maxAttributes;
    }

    public int getMaxValueLength() {
        return maxValueLength;
    }

    public void setMaxValueLength(int maxValueLength) {
        this.maxValueLength = maxValueLength;
    }

    public int getMaxEntityExpansions() {
        return maxEntityExpansions;
    }

    public void setMaxEntityExpansions(int maxEntityExpansions) {
        this.maxEntityExpansions = maxEntityExpansions;
    }

    public long getMaxInputBytes() {
        return maxInputBytes;
    }

    public void setMaxInputBytes(long maxInputBytes) {
        this.maxInputBytes = maxInputBytes;
    }

    public long getXqueryTimeout() {
        return xqueryTimeout;
    }

    public void setXqueryTimeout(long xqueryTimeout) {
        this.xqueryTimeout = xqueryTimeout;
    }
}
