package io.sqlxml.internal.view;

import java.util.List;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;

/** A part of an XPath. */
sealed interface Term {
    /** A String, a BigDecimal or a Boolean. */
    record Literal(Object value) implements Term {}

    record Variable(String name) implements Term {}

    record Call(String name, List<Term> arguments) implements Term {}

    /** A comparison or arithmetic. */
    record Binary(String operator, Term left, Term right) implements Term {}

    /** A run of {@code and}, or of {@code or}. */
    record Logic(boolean all, List<Term> terms) implements Term {}

    record Location(List<Step> steps) implements Term {}

    enum Axis {
        CHILD,
        ATTRIBUTE,
        PARENT,
        SELF
    }

    /**
     * One step of a path.
     *
     * @param offset where it stands in the XPath, which identifies it
     * @param deep whether it follows {@code //}
     * @param name null for {@code .} and {@code ..}
     */
    record Step(
            int offset, boolean deep, Axis axis, @Nullable QName name, String written, List<Term> predicates) {}
}
