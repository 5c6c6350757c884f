package io.sqlxml.internal.db;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Describes the xml store's trigger, which writes the key of each inserted, updated or deleted row to a change log
 * table.
 *
 * @param schema the table's schema, as it is written in the catalog
 * @param name unquoted. A database that needs one trigger for each event appends the event to it.
 * @param table quoted and qualified, as {@code changeLog} is
 * @param key the quoted columns of the table's primary key, which go into the change log's columns k1, k2 and so on
 */
public record ChangeLogTrigger(String schema, String name, String table, List<String> key, String changeLog) {
    /** The INSERT that logs the key of the old or the new row. */
    public String insertKey(String row) {
        return "INSERT INTO " + changeLog + " ("
                + IntStream.rangeClosed(1, key.size()).mapToObj(i -> "k" + i).collect(Collectors.joining(", "))
                + ") VALUES (" + keyOf(row) + ")";
    }

    public String keyOf(String row) {
        return key.stream().map(column -> row + "." + column).collect(Collectors.joining(", "));
    }
}
