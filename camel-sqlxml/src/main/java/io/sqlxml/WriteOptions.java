package io.sqlxml;

import org.apache.camel.spi.UriParam;
import org.apache.camel.spi.UriParams;
import org.jspecify.annotations.Nullable;

/** The options of the row writer, which {@code load} and {@code bcpIn} share. */
@UriParams
public final class WriteOptions {
    @UriParam(
            label = "producer,load,bcpIn",
            description = "Store the values that the input gives for identity columns; otherwise the database generates"
                    + " new ones. By default true for load and false for bcpIn.")
    private @Nullable Boolean keepIdentity;

    @UriParam(
            label = "producer,load,bcpIn",
            description = "Store NULL for a missing value, in place of the column's default.")
    private boolean keepNulls;

    @UriParam(
            label = "producer,load,bcpIn",
            defaultValue = "true",
            description = "Enforce foreign key and check constraints. If false they are switched off as far as the "
                    + "database and the rights of the user allow.")
    private boolean checkConstraints = true;

    @UriParam(
            label = "producer,load,bcpIn",
            defaultValue = "true",
            description = "Load all or nothing. If false, earlier rows may remain after a failure.")
    private boolean transaction = true;

    @UriParam(label = "producer,load,bcpIn", description = "Lock the target tables for the whole load.")
    private boolean forceTableLock;

    @UriParam(
            label = "producer,load,bcpIn",
            defaultValue = "true",
            description = "Use the database's bulk protocol where it gives the same rows and errors. If false, only "
                    + "INSERT statements are used.")
    private boolean nativeBulk = true;

    @UriParam(
            label = "producer,load,bcpIn",
            description = "A file to which each error and each rejected or skipped record is appended.")
    private @Nullable String errorLogFile;

    @UriParam(
            label = "producer,load,bcpIn",
            description = "A Simple expression that identifies the message. A repeat of an id loads nothing; a repeat "
                    + "with other content is an error.")
    private @Nullable String loadId;

    @UriParam(
            label = "producer,load,bcpIn",
            description = "Keeps the ids of different loads apart. By default the sorted names of the target tables.")
    private @Nullable String loadScope;

    @UriParam(
            label = "producer,load,bcpIn",
            defaultValue = "0",
            description = "Commit after that many outermost records. With loadId, a second try resumes after the last "
                    + "commit.")
    private long commitEvery;

    @UriParam(label = "producer,load,bcpIn", description = "A bean that is told the bytes read and the rows written.")
    private @Nullable LoadProgressListener progressListener;

    WriteOptions() {}

    public @Nullable Boolean getKeepIdentity() {
        return keepIdentity;
    }

    public void setKeepIdentity(@Nullable Boolean keepIdentity) {
        this.keepIdentity = keepIdentity;
    }

    public boolean isKeepNulls() {
        return keepNulls;
    }

    public void setKeepNulls(boolean keepNulls) {
        this.keepNulls = keepNulls;
    }

    public boolean isCheckConstraints() {
        return checkConstraints;
    }

    public void setCheckConstraints(boolean checkConstraints) {
        this.checkConstraints = checkConstraints;
    }

    public boolean isTransaction() {
        return transaction;
    }

    public void setTransaction(boolean transaction) {
        this.transaction = transaction;
    }

    public boolean isForceTableLock() {
        return forceTableLock;
    }

    public void setForceTableLock(boolean forceTableLock) {
        this.forceTableLock = forceTableLock;
    }

    public boolean isNativeBulk() {
        return nativeBulk;
    }

    public void setNativeBulk(boolean nativeBulk) {
        this.nativeBulk = nativeBulk;
    }

    public @Nullable String getErrorLogFile() {
        return errorLogFile;
    }

    public void setErrorLogFile(@Nullable String errorLogFile) {
        this.errorLogFile = errorLogFile;
    }

    public @Nullable String getLoadId() {
        return loadId;
    }

    public void setLoadId(@Nullable String loadId) {
        this.loadId = loadId;
    }

    public @Nullable String getLoadScope() {
        return loadScope;
    }

    public void setLoadScope(@Nullable String loadScope) {
        this.loadScope = loadScope;
    }

    public long getCommitEvery() {
        return commitEvery;
    }

    public void setCommitEvery(long commitEvery) {
        this.commitEvery = commitEvery;
    }

    public @Nullable LoadProgressListener getProgressListener() {
        return progressListener;
    }

    public void setProgressListener(@Nullable LoadProgressListener progressListener) {
        this.progressListener = progressListener;
    }
}
