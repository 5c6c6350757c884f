package io.sqlxml.internal.store.index;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.db.StoreSql;
import io.sqlxml.internal.store.index.PathAnalyzer.ParsedPath;
import io.sqlxml.internal.store.tree.XmlNode.NodeType;
import io.sqlxml.internal.store.xquery.XQuery;
import io.sqlxml.internal.tsql.syntax.Expr;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What a primary XML index can do for a query on the document node.
 *
 * @param changeLog the quoted name of the table's notes
 * @param propertyBTree the B-tree of the PROPERTY index, if there is one
 */
public record XmlIndexSearch(
        PrimaryXmlIndex index, String changeLog, @Nullable String propertyBTree) {
    /**
     * What a document needs for the query to give anything.
     *
     * @param valuePrefix text with which the string value of the result has to begin, if that is one node
     */
    public IndexCondition indexCondition(
            XQuery query, @Nullable String valuePrefix, Function<String, @Nullable Object> variables) {
        NodeConditions conditions = new NodeConditions(index);
        // A query that may give several nodes is an error in value(), whatever they hold, and no index may hide that.
        return PathAnalyzer.read(query, conditions, variables)
                .map(parsed -> PathAnalyzer.with(
                        parsed,
                        conditions.compares(parsed.end(), NodeConditions.BEGINS, parsed.first() ? valuePrefix : null)))
                .orElse(IndexCondition.ALL_ROWS);
    }

    /**
     * A subquery for the string value of the one node that a plain path gives. It is NULL unless the index is sure.
     *
     * @param key the columns of the outer row's key
     */
    public Optional<Expr> lookUp(XQuery query, List<Expr> key) {
        return PathAnalyzer.read(query, new NodeConditions(index), name -> null)
                .filter(parsed -> parsed.plain() && parsed.end().type() != NodeType.DOCUMENT)
                .map(parsed -> lookUp(parsed, key));
    }

    private Expr lookUp(ParsedPath parsed, List<Expr> key) {
        StoreSql sql = index.sql;
        String path = sql.bytes(requireNonNull(parsed.end().id()));
        boolean element = parsed.end().type() == NodeType.ELEMENT;
        List<Expr> parts = new ArrayList<>();
        parts.add(new Expr.Word("CASE WHEN EXISTS (SELECT 1 FROM " + changeLog + " x"));
        addKey(key, parts);
        if (element) {
            parts.add(new Expr.Word(") OR EXISTS (SELECT 1 FROM " + index.compound.table() + " x"));
            addKey(key, parts);
            parts.add(new Expr.Word("AND x.term = " + path));
        }
        // An element's row is followed by that of its text. Without [1], the node has to be the only one.
        String value = parsed.first()
                ? "x.val"
                : "CASE WHEN COUNT(*) = " + (element ? "2 AND COUNT(x.val) = 1" : "1") + " THEN "
                        + sql.onlyBytes("x.val") + " END";
        parts.add(new Expr.Word(") THEN NULL ELSE (SELECT " + value + " FROM " + index.table + " x"
                + (propertyBTree == null ? "" : sql.using(propertyBTree))));
        addKey(key, parts);
        // Without PROPERTY, the function keeps the database from the PATH index, which knows nothing of keys.
        parts.add(new Expr.Word("AND " + (propertyBTree == null ? "COALESCE(x.path_id, x.path_id)" : "x.path_id")
                + " IN (" + path
                + (element ? ", " + sql.bytes(requireNonNull(parsed.end().text().id())) : "") + ")"
                + (parsed.first()
                        ? " ORDER BY x.ord OFFSET " + (element ? 1 : 0) + " ROWS FETCH FIRST 1 ROWS ONLY"
                        : "")
                + ") END"));
        return new Expr.Phrase(parts);
    }

    private static void addKey(List<Expr> key, List<Expr> parts) {
        for (int i = 0; i < key.size(); i++) {
            parts.add(new Expr.Word((i == 0 ? "WHERE" : "AND") + " x.k" + (i + 1) + " ="));
            parts.add(key.get(i));
        }
    }

    /** The text that {@link #lookUp} has found, or null if it has found none or only its beginning. */
    public static @Nullable String wholeText(@Nullable Object found) {
        return found instanceof byte[] bytes && bytes.length <= IndexEncoding.PREFIX ? new String(bytes, UTF_8) : null;
    }
}
