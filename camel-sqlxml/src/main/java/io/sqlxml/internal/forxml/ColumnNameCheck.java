package io.sqlxml.internal.forxml;

import io.sqlxml.internal.tsql.syntax.Expr;
import io.sqlxml.internal.tsql.syntax.ForXmlClause;
import io.sqlxml.internal.tsql.syntax.Query;
import io.sqlxml.internal.tsql.translate.ResultColumn;
import io.sqlxml.internal.value.ColumnType;
import io.sqlxml.internal.value.ValueKind;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Checks the column names of a FOR XML query as far as that is possible without a database, so that a mistake stops the
 * Camel route from starting instead of failing its first message.
 */
final class ColumnNameCheck {
    private ColumnNameCheck() {}

    static void check(Query query, Map<String, String> namespaces, OutputSettings output) {
        ForXmlClause clause = query.forXml();
        if (clause == null) {
            return;
        }
        List<Query.Item> items = query.first().items();
        boolean byName = clause.mode() == ForXmlClause.Mode.PATH || clause.mode() == ForXmlClause.Mode.EXPLICIT;
        boolean levels = !byName && clause.mode() != ForXmlClause.Mode.RAW;
        List<ResultColumn> columns = new ArrayList<>();
        for (Query.Item item : items) {
            // RAW and AUTO allow a column of type xml to be unnamed or repeated. Types are not known yet, so assume xml
            // wherever it is possible. Under AUTO, two columns of one name may also belong to different elements.
            boolean assumeXml = !byName && (mayBeXml(item.value()) || (levels && item.name() != null));
            columns.add(new ResultColumn(
                    item.name(), assumeXml ? ColumnType.of(ValueKind.XML, "") : ResultColumn.UNKNOWN, true, null));
        }
        ResultColumn.SourceTable source =
                query.first().from().isEmpty() ? null : new ResultColumn.SourceTable(0, "t", "t", 0);
        ForXmlSpec spec = new ForXmlSpec(clause, namespaces, source, columns, output);
        ForXmlWriter.checkClause(spec);
        if (items.stream().noneMatch(item -> item.value() instanceof Expr.Star)) {
            ModeWriter unused = ForXmlWriter.modeWriter(spec);
        }
        query.selects()
                .forEach(select -> select.items().forEach(item -> checkSubqueries(item.value(), namespaces, output)));
    }

    private static void checkSubqueries(Expr expr, Map<String, String> namespaces, OutputSettings output) {
        if (expr instanceof Expr.Subquery nested) {
            check(nested.query(), namespaces, output);
        }
        expr.children().forEach(child -> checkSubqueries(child, namespaces, output));
    }

    private static boolean mayBeXml(Expr value) {
        if (value instanceof Expr.Cast cast) {
            return cast.type().name().equals("xml");
        } else if (value instanceof Expr.Call call) {
            return !Set.of("COUNT", "SUM", "AVG", "MIN", "MAX").contains(call.function());
        }
        return !(value instanceof Expr.Chain || value instanceof Expr.Text || value instanceof Expr.Numeral);
    }
}
