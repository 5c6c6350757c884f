package io.sqlxml.internal.bcp;

/**
 * The range of records to process, like bcp's {@code -F} and {@code -L}. Records are counted from 1, and both ends are
 * included.
 */
public record RecordRange(long first, long last) {

    /** Moves to the next record in the range, and returns false if there is none. Nothing after the range is read. */
    boolean advance(RecordSplitter splitter) {
        while (splitter.record() < last && splitter.next()) {
            if (splitter.record() >= first) {
                return true;
            }
        }
        return false;
    }
}
