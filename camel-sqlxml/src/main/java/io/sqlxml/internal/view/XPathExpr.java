package io.sqlxml.internal.view;

import java.util.List;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;

/** A node of the syntax tree for an XPath expression, as {@link XPathParser} produces it. */
sealed interface XPathExpr {
    /** A String, a BigDecimal or a Boolean. */
    record Literal(Object value) implements XPathExpr {}

    record Variable(String name) implements XPathExpr {}

    record XPathCall(String name, List<XPathExpr> arguments) implements XPathExpr {}

    /** A comparison or arithmetic. */
    record Binary(String operator, XPathExpr left, XPathExpr right) implements XPathExpr {}

    /** Operands joined by {@code and} if {@code all} is set, and otherwise by {@code or}. */
    record Logic(boolean all, List<XPathExpr> operands) implements XPathExpr {}

    record Location(List<Step> steps) implements XPathExpr {}

    enum Axis {
        CHILD,
        ATTRIBUTE,
        PARENT,
        SELF
    }

    /**
     * One step of a location path.
     *
     * @param offset its position in the text of the XPath, which also identifies it
     * @param deep whether it follows {@code //}
     * @param name null for {@code .} and {@code ..}
     */
    record Step(
            int offset, boolean deep, Axis axis, @Nullable QName name, String written, List<XPathExpr> predicates) {}
}
