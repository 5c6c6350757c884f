package io.sqlxml;

import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriParams;

/** The options that say which records of a data file are wanted, and how its text is encoded. */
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
}
