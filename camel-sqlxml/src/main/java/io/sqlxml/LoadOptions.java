package io.sqlxml;

import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriParams;
import org.jspecify.annotations.Nullable;

/** The options of {@code load}. A few apply to other operations too, which their labels name. */
@UriParams
public final class LoadOptions {
    @UriParam(
            label = "producer,load",
            defaultValue = "true",
            description = "Load the rows. If false, only schemaGen runs.")
    private boolean bulkLoad = true;

    @UriParam(label = "producer,load", description = "Create the tables that the mapping names and the database lacks.")
    private boolean schemaGen;

    @UriParam(
            label = "producer,load",
            description = "With schemaGen: drop the tables that exist and create them afresh, before each load.")
    private boolean sgDropTables;

    @UriParam(
            label = "producer,load",
            description = "With schemaGen: make primary keys of ID nodes, and foreign keys of the relationships that "
                    + "refer to them.")
    private boolean sgUseId;

    @UriParam(
            label = "producer,load",
            description = "Skip a row whose primary or unique key exists. Its children still load.")
    private boolean ignoreDuplicateKeys;

    @UriParam(
            label = "producer,load",
            description = "Update a row whose primary key exists, in the columns that its record filled.")
    private boolean upsert;

    @UriParam(
            label = "producer,load",
            defaultValue = "resolve",
            enums = "resolve,null,fail",
            description = "What becomes of children that end before their parent's key arrives: resolve holds them "
                    + "until it does, null leaves their key unfilled, fail is an error.")
    private String lateKeys = "resolve";

    @UriParam(
            label = "producer,load,bcpIn,bcpRows",
            description = "Patterns of java.time, split by semicolons, that are tried after ISO 8601, such as M/d/yyyy."
                    + " Also for bcpIn and bcpRows.")
    private @Nullable String datePatterns;

    @UriParam(
            label = "producer,load",
            defaultValue = "drop",
            enums = "drop,fail",
            description =
                    "What becomes of a record's content that the mapping neither describes nor excludes: drop "
                            + "counts and logs it. With fail it is a bad record, and a document in which nothing matches fails.")
    private String undescribed = "drop";

    @UriParam(
            label = "producer,load",
            description = "Texts, split by semicolons, that are NULL in any but a character column, such as 00000000.")
    private @Nullable String nullValues;

    @UriParam(
            label = "producer,load,explain",
            description = "A DTD whose entities documents may use, or several, split by semicolons. Also for explain.")
    private @Nullable String dtd;

    @UriParam(
            label = "common,load,view,explain",
            description =
                    "An OASIS catalog that maps the URLs and namespaces which the mapping imports to local files. "
                            + "Also for view and explain.")
    private @Nullable String catalog;

    @UriParam(
            label = "producer,load",
            description = "Also validate the document against the XSD, in the same pass. A failure is a bad record.")
    private boolean validate;

    @UriParam(
            label = "producer,load",
            description = "An endpoint that gets each rejected element as XML, just before the commit.")
    private @Nullable String rejectUri;

    @UriParam(
            label = "producer,load",
            prefix = "set.",
            multiValue = true,
            description = "As set.TABLE.COLUMN: a Simple expression, evaluated once an exchange, that fills the column "
                    + "in every row.")
    private Map<String, Object> set = new LinkedHashMap<>();

    LoadOptions() {}

    public boolean isBulkLoad() {
        return bulkLoad;
    }

    public void setBulkLoad(boolean bulkLoad) {
        this.bulkLoad = bulkLoad;
    }

    public boolean isSchemaGen() {
        return schemaGen;
    }

    public void setSchemaGen(boolean schemaGen) {
        this.schemaGen = schemaGen;
    }

    public boolean isSgDropTables() {
        return sgDropTables;
    }

    public void setSgDropTables(boolean sgDropTables) {
        this.sgDropTables = sgDropTables;
    }

    public boolean isSgUseId() {
        return sgUseId;
    }

    public void setSgUseId(boolean sgUseId) {
        this.sgUseId = sgUseId;
    }

    public boolean isIgnoreDuplicateKeys() {
        return ignoreDuplicateKeys;
    }

    public void setIgnoreDuplicateKeys(boolean ignoreDuplicateKeys) {
        this.ignoreDuplicateKeys = ignoreDuplicateKeys;
    }

    public boolean isUpsert() {
        return upsert;
    }

    public void setUpsert(boolean upsert) {
        this.upsert = upsert;
    }

    public String getLateKeys() {
        return lateKeys;
    }

    public void setLateKeys(String lateKeys) {
        this.lateKeys = lateKeys;
    }

    public @Nullable String getDatePatterns() {
        return datePatterns;
    }

    public void setDatePatterns(@Nullable String datePatterns) {
        this.datePatterns = datePatterns;
    }

    public String getUndescribed() {
        return undescribed;
    }

    public void setUndescribed(String undescribed) {
        this.undescribed = undescribed;
    }

    public @Nullable String getNullValues() {
        return nullValues;
    }

    public void setNullValues(@Nullable String nullValues) {
        this.nullValues = nullValues;
    }

    public @Nullable String getDtd() {
        return dtd;
    }

    public void setDtd(@Nullable String dtd) {
        this.dtd = dtd;
    }

    public @Nullable String getCatalog() {
        return catalog;
    }

    public void setCatalog(@Nullable String catalog) {
        this.catalog = catalog;
    }

    public boolean isValidate() {
        return validate;
    }

    public void setValidate(boolean validate) {
        this.validate = validate;
    }

    public @Nullable String getRejectUri() {
        return rejectUri;
    }

    public void setRejectUri(@Nullable String rejectUri) {
        this.rejectUri = rejectUri;
    }

    public Map<String, Object> getSet() {
        return set;
    }

    public void setSet(Map<String, Object> set) {
        this.set = set;
    }
}
