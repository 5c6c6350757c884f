package io.sqlxml.internal.db;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The trigger that notes the key of each row that is inserted, updated or deleted.
 *
 * @param schema that of the table, in the catalogue's spelling
 * @param name unquoted; a database that needs a trigger for each event adds the event to it
 * @param table quoted and qualified, as {@code notes} is
 * @param key the quoted columns of the table's primary key, which go into the columns k1, k2 and so on
 */
public record ChangeLogTrigger(String schema, String name, String table, List<String> key, String notes) {
    /** The INSERT that notes the key of the old or the new row. */
    public String note(String row) {
        return "INSERT INTO " + notes + " ("
                + IntStream.rangeClosed(1, key.size()).mapToObj(i -> "k" + i).collect(Collectors.joining(", "))
                + ") VALUES (" + keyOf(row) + ")";
    }

    public String keyOf(String row) {
        return key.stream().map(column -> row + "." + column).collect(Collectors.joining(", "));
    }
}
