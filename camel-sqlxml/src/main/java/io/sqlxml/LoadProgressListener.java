package io.sqlxml;

/** Is told how far a load has come. It is called on the exchange's thread, and for many exchanges at once. */
@FunctionalInterface
public interface LoadProgressListener {
    /**
     * Called after each few megabytes of rows, and once when the load has succeeded. An exception fails the load,
     * except in that last call.
     *
     * @param bytesRead the bytes of this input that have been read, after decompression
     * @param rowsWritten the rows that the database has taken, committed or not
     */
    void onProgress(long bytesRead, long rowsWritten);
}
