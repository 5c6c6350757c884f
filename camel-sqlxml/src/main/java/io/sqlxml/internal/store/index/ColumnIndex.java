package io.sqlxml.internal.store.index;

import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.store.tree.NodeSource;
import java.sql.SQLException;
import java.util.List;

/** An index on one xml column, whose rows are derived from the documents and kept in tables of its own. */
public interface ColumnIndex {
    /** The indexed column, spelled as in the database catalog. */
    String column();

    /** The quoted names of its tables. */
    List<String> tables();

    /** Creates the tables, without B-trees, which are quicker to build once the rows are in. */
    void createTables(Session session) throws SQLException;

    void createBTrees(Session session) throws SQLException;

    /** Adds the index rows of a document that has none yet. */
    void add(Session session, List<Object> key, NodeSource document, BatchedWrites writes) throws SQLException;

    /**
     * Brings the index rows of a key up to date with its document, and returns the number of node rows changed. The
     * caller has locked the row.
     */
    long update(Session session, List<Object> key, NodeSource document, BatchedWrites writes) throws SQLException;
}
