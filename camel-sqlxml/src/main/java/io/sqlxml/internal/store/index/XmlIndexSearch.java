package io.sqlxml.internal.store.index;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.db.StoreSql;
import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.store.index.PathAnalyzer.ParsedPath;
import io.sqlxml.internal.store.schema.Declarations;
import io.sqlxml.internal.store.tree.XmlNode.NodeType;
import io.sqlxml.internal.store.xquery.ValueMethodType;
import io.sqlxml.internal.store.xquery.XQuery;
import io.sqlxml.internal.tsql.syntax.Expr;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Uses a primary XML index for a query on a whole document, in two ways: to narrow the rows that are examined, and to
 * read the result of {@code value()} without parsing the document.
 *
 * @param changeLog the quoted name of the table's change log
 * @param propertyBTree the name of the B-tree of the PROPERTY index, if there is one
 * @param declarations those of the column's schema collection, or null if it is untyped
 */
public record XmlIndexSearch(
        PrimaryXmlIndex index,
        String changeLog,
        @Nullable String propertyBTree,
        @Nullable Declarations declarations) {
    /** Text that no white space facet changes. */
    private static final Pattern NORMALIZED = Pattern.compile("\\S++(?: \\S++)*+");

    /**
     * Returns the condition that a document must meet for the query to return anything.
     *
     * @param valuePrefix if not null, the text with which the result's string value must begin; it is used only for a
     *     query of the form {@code (path)[1]}
     */
    public IndexCondition indexCondition(
            XQuery query, @Nullable String valuePrefix, Function<String, @Nullable Object> variables) {
        NodeConditions conditions = new NodeConditions(index, declarations);
        // Without [1], value() must fail on a document where the path finds several nodes, whatever their values.
        // Filtering by value would hide that error.
        return PathAnalyzer.read(query, conditions, variables)
                .map(parsed -> PathAnalyzer.with(
                        parsed,
                        conditions.compares(parsed.end(), NodeConditions.BEGINS, parsed.first() ? valuePrefix : null)))
                .orElse(IndexCondition.ALL_ROWS);
    }

    /**
     * Returns an SQL expression that reads, from the index, the string value of the single node that a plain path
     * selects. It is NULL if the index cannot tell, as when the row is in the change log or the element is compound.
     * The result is empty if the query is not a plain path.
     *
     * @param key the primary key columns of the outer row
     */
    public Optional<Expr> lookUp(XQuery query, List<Expr> key) {
        NodeConditions conditions = new NodeConditions(index, declarations);
        return PathAnalyzer.read(query, conditions, name -> null)
                .filter(parsed -> parsed.plain() && parsed.end().type() != NodeType.DOCUMENT)
                .filter(parsed -> conditions.holdsValue(parsed.end()))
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
        if (declarations != null && element) {
            parts.add(new Expr.Word(") OR EXISTS (SELECT 1 FROM " + index.table + " x"));
            addKey(key, parts);
            parts.add(new Expr.Word("AND COALESCE(x.path_id, x.path_id) = "
                    + sql.bytes(requireNonNull(parsed.end().xsiType().id()))));
        }
        // An element's row is followed by that of its text. Without [1], the node has to be the only one.
        String value = parsed.first()
                ? "x.val"
                : "CASE WHEN COUNT(*) = " + (element ? "2 AND COUNT(x.val) = 1" : "1") + " THEN "
                        + sql.singleBinaryValue("x.val") + " END";
        parts.add(new Expr.Word(") THEN NULL ELSE (SELECT " + value + " FROM " + index.table + " x"
                + (propertyBTree == null ? "" : sql.indexHint(propertyBTree))));
        addKey(key, parts);
        // Without a PROPERTY index, COALESCE stops the database from choosing the PATH index, which cannot search by
        // key.
        parts.add(new Expr.Word("AND " + (propertyBTree == null ? "COALESCE(x.path_id, x.path_id)" : "x.path_id")
                + " IN (" + path
                + (element ? ", " + sql.bytes(requireNonNull(parsed.end().text().id())) : "") + ")"
                + (parsed.first() ? " ORDER BY x.ord" + sql.rowLimit(element ? 1 : 0, 1) : "")
                + ") END"));
        return new Expr.Phrase(parts);
    }

    private static void addKey(List<Expr> key, List<Expr> parts) {
        for (int i = 0; i < key.size(); i++) {
            parts.add(new Expr.Word((i == 0 ? "WHERE" : "AND") + " x.k" + (i + 1) + " ="));
            parts.add(key.get(i));
        }
    }

    /**
     * Converts the value of a {@link #lookUp} expression. Returns null if the document has to be read: the value is NULL
     * or truncated, or its schema type could change the result.
     */
    public @Nullable Object value(@Nullable Object found, ValueMethodType type) {
        if (!(found instanceof byte[] bytes) || bytes.length > IndexEncoding.PREFIX) {
            return null;
        }
        String text = new String(bytes, UTF_8);
        if (declarations == null) {
            return type.convert(text);
        }
        try {
            return NORMALIZED.matcher(text).matches() ? type.convert(text) : null;
        } catch (Failure asUntyped) {
            // The typed value may still convert, as the decimal 5.0 does to int.
            return null;
        }
    }
}
