package io.sqlxml.internal.store.tree;

import java.util.Set;
import javax.xml.XMLConstants;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.TypeInfo;

/**
 * What validation found out about the value of an element or attribute of typed xml.
 *
 * @param builtIn the local name of the nearest built-in type of the value or of its items, such as {@code int}; null if
 *     there is none, as for complex content
 * @param normalized the value after the type's white space facet, or null if that is the node's own text
 * @param type the node's own type, which may be anonymous
 * @param bases the local names of that type and of the collection's types from which it derives
 */
public record TypeAnnotation(
        @Nullable String builtIn,
        boolean list,
        boolean nil,
        @Nullable String normalized,
        TypeInfo type,
        Set<String> bases) {
    public static final QName NIL = new QName(XMLConstants.W3C_XML_SCHEMA_INSTANCE_NS_URI, "nil", "xsi");

    public TypeAnnotation withValue(boolean isNil, @Nullable String value) {
        return !isNil && value == null ? this : new TypeAnnotation(builtIn, list, isNil, value, type, bases);
    }

    /** Whether the node has that type, or one that derives from it by restriction or extension. */
    public boolean derivesFrom(String uri, String local) {
        // The JDK's answer is wrong for a type in no namespace.
        return uri.isEmpty()
                ? bases.contains(local)
                : type.isDerivedFrom(uri, local, TypeInfo.DERIVATION_RESTRICTION | TypeInfo.DERIVATION_EXTENSION);
    }
}
