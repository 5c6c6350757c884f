package io.sqlxml.internal.store.index;

import io.sqlxml.internal.jdbc.Session;
import io.sqlxml.internal.jdbc.store.StoreSql;
import io.sqlxml.internal.store.Libraries;
import io.sqlxml.internal.store.catalog.Entry;
import io.sqlxml.internal.store.tree.XmlNode;
import java.sql.SQLException;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A full-text index: for each document, the set of its words and their stems. */
public final class WordIndex implements Index {
    private final String column;
    private final TermTable terms;

    public WordIndex(Entry entry, KeyColumns keys, StoreSql sql) {
        Libraries.requireLucene();
        column = entry.column();
        terms = new TermTable(
                sql.object(keys.table().schema(), entry.object("words")), entry.object("terms"), keys, sql);
    }

    @Override
    public String column() {
        return column;
    }

    @Override
    public List<String> tables() {
        return List.of(terms.table());
    }

    @Override
    public void createTables(Session session) throws SQLException {
        terms.createTable(session);
    }

    @Override
    public void createBTrees(Session session) throws SQLException {
        terms.createBTrees(session);
    }

    @Override
    public void add(List<Object> key, XmlNode document, Writes writes) {
        terms.add(key, termsOf(document), writes);
    }

    @Override
    public long update(Session session, List<Object> key, XmlNode document, Writes writes) throws SQLException {
        terms.update(session, key, termsOf(document), writes);
        return 0;
    }

    private static Set<String> termsOf(XmlNode document) {
        Words words = new Words();
        return words.of(document).stream()
                .flatMap(List::stream)
                .distinct()
                .flatMap(word -> Stream.concat(Stream.of(word), words.stems(word).stream()))
                .map(Stored::value)
                .collect(Collectors.toSet());
    }

    Need has(String term) {
        return new Need.Probe(terms.table(), "term = " + terms.sql().bytes(Stored.value(term)), true);
    }

    Need hasPrefix(String prefix) {
        return new Need.Probe(
                terms.table(),
                "term BETWEEN " + terms.sql().bytes(Stored.prefix(prefix)) + " AND "
                        + terms.sql().bytes(Stored.ceiling(prefix)),
                true);
    }
}
