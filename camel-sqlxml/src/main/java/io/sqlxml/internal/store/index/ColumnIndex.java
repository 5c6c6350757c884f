package io.sqlxml.internal.store.index;

import io.sqlxml.internal.db.Session;
import io.sqlxml.internal.store.tree.XmlNode;
import java.sql.SQLException;
import java.util.List;

/** Rows that are derived from one xml column, in tables of their own. */
public interface ColumnIndex {
    /** The column, in the catalogue's spelling. */
    String column();

    /** The quoted names of its tables. */
    List<String> tables();

    /** Creates the tables, without B-trees, which are quicker to build once the rows are in. */
    void createTables(Session session) throws SQLException;

    void createBTrees(Session session) throws SQLException;

    /** Adds the rows of a document that has none yet. */
    void add(List<Object> key, XmlNode document, BatchedWrites writes);

    /** Makes the rows of a locked key fit its document, and gives the number of node rows that this changes. */
    long update(Session session, List<Object> key, XmlNode document, BatchedWrites writes) throws SQLException;
}
