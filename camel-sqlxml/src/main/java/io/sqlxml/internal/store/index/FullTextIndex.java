package io.sqlxml.internal.store.index;

import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.db.StoreSql;
import io.sqlxml.internal.store.StoreLibraries;
import io.sqlxml.internal.store.catalog.Definition;
import io.sqlxml.internal.store.tree.NodeSource;
import java.sql.SQLException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * A full-text index on an xml column. For each document it stores the set of words in its text nodes, and their stems.
 * It stores no positions, so a phrase has to be checked against the document.
 */
public final class FullTextIndex implements ColumnIndex {
    /** How many words are remembered, so that a frequent one is stemmed only once. */
    private static final int MAX_RECENT_WORDS = 20_000;

    private final String column;
    private final TermTable terms;

    public FullTextIndex(Definition entry, KeyColumns keys, StoreSql sql) {
        StoreLibraries.requireLucene();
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
    public void add(Session session, List<Object> key, NodeSource document, BatchedWrites writes) throws SQLException {
        terms.add(session, key, termsOf(document), writes);
    }

    @Override
    public long update(Session session, List<Object> key, NodeSource document, BatchedWrites writes)
            throws SQLException {
        terms.update(session, key, termsOf(document), writes);
        return 0;
    }

    private static Set<String> termsOf(NodeSource document) {
        WordBreaker wordBreaker = new WordBreaker();
        Set<String> terms = new HashSet<>();
        Set<String> recentWords = new HashSet<>();
        document.forEachText(text -> wordBreaker.forEachWord(text, word -> {
            if (recentWords.size() == MAX_RECENT_WORDS) {
                recentWords.clear();
            }
            if (recentWords.add(word)) {
                terms.add(IndexEncoding.value(word));
                wordBreaker.stems(word).forEach(stem -> terms.add(IndexEncoding.value(stem)));
            }
        }));
        return terms;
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
