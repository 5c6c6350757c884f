package io.sqlxml;

import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriParams;
import org.jspecify.annotations.Nullable;

/** The options from which a format is generated. */
@UriParams
public final class BcpLayoutOptions {
    @UriParam(
            label = "common,bcpIn,bcpOut,bcpFormat",
            enums = "char,unicode,native",
            description =
                    "The kind of data file, where there is no format file: char (the default), unicode or native.")
    private @Nullable String kind;

    @UriParam(
            label = "common,bcpIn,bcpOut,bcpFormat",
            description = "What ends each field but the last, where there is no format file. By default a tab, or a"
                    + " comma for CSV. It takes the escapes of a format file, or hex as in 0x1F.")
    private @Nullable String fieldTerminator;

    @UriParam(
            label = "common,bcpIn,bcpOut,bcpFormat",
            description = "What ends the last field, where there is no format file. By default a carriage return and a "
                    + "line feed. An import then takes LF and CR LF alike, as it does for the escape of a line feed. Hex, as"
                    + " in 0x0A, is exact.")
    private @Nullable String rowTerminator;

    BcpLayoutOptions() {}

    public @Nullable String getKind() {
        return kind;
    }

    public void setKind(@Nullable String kind) {
        this.kind = kind;
    }

    public @Nullable String getFieldTerminator() {
        return fieldTerminator;
    }

    public void setFieldTerminator(@Nullable String fieldTerminator) {
        this.fieldTerminator = fieldTerminator;
    }

    public @Nullable String getRowTerminator() {
        return rowTerminator;
    }

    public void setRowTerminator(@Nullable String rowTerminator) {
        this.rowTerminator = rowTerminator;
    }
}
