package io.sqlxml.internal.bcp;

/** The records that are wanted, counted from 1; both ends are included. */
public record RecordRange(long first, long last) {

    /** Moves to the next record that is wanted, and reads none after the last. */
    boolean advance(RecordSplitter splitter) {
        while (splitter.record() < last && splitter.next()) {
            if (splitter.record() >= first) {
                return true;
            }
        }
        return false;
    }
}
