package io.sqlxml.internal.mapping;

import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;

/**
 * One use of an element or attribute in a schema, with any reference resolved. It is the form that XSD and XDR have in
 * common.
 *
 * @param annotations the merged annotations of the use, the declaration and the type
 * @param excluded whether it is abstract or prohibited
 * @param global the name of the global element that it is or refers to, if any
 * @param location its file and line
 */
record Declaration(
        QName name,
        boolean attribute,
        SqlAnnotations annotations,
        ContentModel content,
        @Nullable String defaultValue,
        boolean fixed,
        boolean excluded,
        @Nullable QName global,
        String location) {

    boolean isMapped() {
        return !excluded && annotations.flag("mapped", true);
    }

    boolean isConstant() {
        return !attribute && annotations.flag("is-constant", false);
    }

    boolean holdsMarkup() {
        return !attribute && (content.kind() == ContentModel.ContentKind.ANY || "xml".equals(annotations.datatype()));
    }

    /** Whether it has a value for a column, as opposed to only attributes and children. */
    boolean hasValue() {
        return !content.isComplex()
                || holdsMarkup()
                || (content.kind() == ContentModel.ContentKind.MIXED
                        && annotations.has("field")
                        && content.members().stream().allMatch(Declaration::attribute));
    }

    String pathStep() {
        return (attribute ? "@" : "") + name.getLocalPart();
    }
}
