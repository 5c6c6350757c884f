package io.sqlxml;

import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriParams;
import org.jspecify.annotations.Nullable;

/** The options of the operations that write XML. */
@UriParams
public final class OutputOptions {
    @UriParam(
            label = "common,query,view,select",
            description = "Wraps the result in an element of this name, which is there even with no rows.")
    private @Nullable String root;

    @UriParam(
            label = "common,query,view,select",
            description = "Begin with an XML declaration. A charset other than UTF-8 implies it.")
    private boolean xmlDeclaration;

    @UriParam(
            label = "common,query,view,select",
            defaultValue = "UTF-8",
            description = "The encoding of the result. What it cannot hold becomes a character reference.")
    private String charset = "UTF-8";

    @UriParam(
            label = "common,query,view,select",
            description = "Indent the result for people to read. Mixed content is left alone.")
    private boolean indent;

    @UriParam(
            label = "common,query,view,select,load,explain",
            defaultValue = "fail",
            enums = "fail,reference,replace",
            description = "What becomes of a character that XML does not allow: fail is an error, reference writes "
                    + "one that no XML 1.0 parser takes, and replace writes the replacement character. "
                    + "Also for load and explain, where fail and replace apply to the input.")
    private String illegalCharacters = "fail";

    @UriParam(
            label = "common,query,view,select",
            description = "Copy the names of EXPLICIT mode and the values of its xml and xmltext columns unchecked.")
    private boolean allowMalformedXml;

    OutputOptions() {}

    public @Nullable String getRoot() {
        return root;
    }

    public void setRoot(@Nullable String root) {
        this.root = root;
    }

    public boolean isXmlDeclaration() {
        return xmlDeclaration;
    }

    public void setXmlDeclaration(boolean xmlDeclaration) {
        this.xmlDeclaration = xmlDeclaration;
    }

    public String getCharset() {
        return charset;
    }

    public void setCharset(String charset) {
        this.charset = charset;
    }

    public boolean isIndent() {
        return indent;
    }

    public void setIndent(boolean indent) {
        this.indent = indent;
    }

    public String getIllegalCharacters() {
        return illegalCharacters;
    }

    public void setIllegalCharacters(String illegalCharacters) {
        this.illegalCharacters = illegalCharacters;
    }

    public boolean isAllowMalformedXml() {
        return allowMalformedXml;
    }

    public void setAllowMalformedXml(boolean allowMalformedXml) {
        this.allowMalformedXml = allowMalformedXml;
    }
}
