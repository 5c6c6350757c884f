package io.sqlxml;

import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriParams;
import org.jspecify.annotations.Nullable;

/** The options that say which records of a data file are wanted, and how its text is encoded and quoted. */
@UriParams
public final class BcpRecordOptions {
    @UriParam(
            label = "common,bcpIn,bcpOut,bcpRows",
            defaultValue = "1",
            description = "The first record to take, counted from 1. Records count, not lines.")
    private long firstRow = 1;

    @UriParam(
            label = "common,bcpIn,bcpOut,bcpRows",
            defaultValue = "0",
            description = "The last record to take; 0 for all. Nothing after it is read.")
    private long lastRow;

    @UriParam(
            label = "common,bcpIn,bcpOut,bcpRows",
            defaultValue = "65001",
            description = "The encoding of Char fields without a COLLATION: a number, ACP (1252), OEM (437) or the name"
                    + " of a Java charset.")
    private String codePage = "65001";

    @UriParam(
            label = "common,bcpIn,bcpOut,bcpRows,bcpFormat",
            enums = "CSV",
            description =
                    "CSV for a file whose fields may stand in quotes, as in RFC 4180. It makes a comma the default"
                            + " field terminator, for bcpFormat too.")
    private @Nullable String format;

    @UriParam(
            label = "common,bcpIn,bcpOut,bcpRows",
            description = "The quote of a CSV file: one character, or its code as in 0x27. By default a double quote.")
    private @Nullable String fieldQuote;

    BcpRecordOptions() {}

    public long getFirstRow() {
        return firstRow;
    }

    public void setFirstRow(long firstRow) {
        this.firstRow = firstRow;
    }

    public long getLastRow() {
        return lastRow;
    }

    public void setLastRow(long lastRow) {
        this.lastRow = lastRow;
    }

    public String getCodePage() {
        return codePage;
    }

    public void setCodePage(String codePage) {
        this.codePage = codePage;
    }

    public @Nullable String getFormat() {
        return format;
    }

    public void setFormat(@Nullable String format) {
        this.format = format;
    }

    public @Nullable String getFieldQuote() {
        return fieldQuote;
    }

    public void setFieldQuote(@Nullable String fieldQuote) {
        this.fieldQuote = fieldQuote;
    }
}
