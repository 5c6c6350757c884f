package io.sqlxml.internal.bcp;

/**
 * The range of records to process, like bcp's {@code -F} and {@code -L}. Records are counted from 1, and both ends are
 * included.
 */
public record RecordRange(long first, long last) {}
