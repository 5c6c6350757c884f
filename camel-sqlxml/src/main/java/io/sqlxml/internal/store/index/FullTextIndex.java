package io.sqlxml.internal.store.index;

import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.StoreSql;
import io.sqlxml.internal.store.OptionalLibraries;
import io.sqlxml.internal.store.catalog.Definition;
import io.sqlxml.internal.store.tree.XmlNode;
import java.sql.SQLException;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A full-text index on an xml column. For each document it stores the set of words in its text nodes, and their stems.
 * It stores no positions, so a phrase has to be checked against the document.
 */
public final class FullTextIndex implements ColumnIndex {
    private final String column;
    private final TermTable terms;

    public FullTextIndex(Definition entry, KeyColumns keys, StoreSql sql) {
        OptionalLibraries.requireLucene();
        column = entry.column();
        terms = new TermTable(
                sql.object(keys.table().schema(), entry.objectName("words")), entry.objectName("terms"), keys, sql);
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
    public void add(List<Object> key, XmlNode document, BatchedWrites writes) {
        terms.add(key, termsOf(document), writes);
    }

    @Override
    public long update(Session session, List<Object> key, XmlNode document, BatchedWrites writes) throws SQLException {
        terms.update(session, key, termsOf(document), writes);
        return 0;
    }

    private static Set<String> termsOf(XmlNode document) {
        WordBreaker wordBreaker = new WordBreaker();
        return wordBreaker.of(document).stream()
                .flatMap(List::stream)
                .distinct()
                .flatMap(word -> Stream.concat(Stream.of(word), wordBreaker.stems(word).stream()))
                .map(IndexEncoding::value)
                .collect(Collectors.toSet());
    }

    IndexCondition has(String term) {
        return new IndexCondition.Probe(terms.table(), "term = " + terms.sql().bytes(IndexEncoding.value(term)), true);
    }

    IndexCondition hasPrefix(String prefix) {
        return new IndexCondition.Probe(
                terms.table(),
                "term BETWEEN " + terms.sql().bytes(IndexEncoding.prefix(prefix)) + " AND "
                        + terms.sql().bytes(IndexEncoding.ceiling(prefix)),
                true);
    }
}
