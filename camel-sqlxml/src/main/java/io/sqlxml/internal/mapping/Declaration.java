package io.sqlxml.internal.mapping;

import java.util.List;
import java.util.Objects;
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
        String location,
        Occurrence occurrence) {

    Declaration with(Occurrence other) {
        return new Declaration(
                name, attribute, annotations, content, defaultValue, fixed, excluded, global, location, other);
    }

    /** Two declarations of one type with equal identities map alike, so one node serves both. */
    List<Object> identity() {
        return List.of(name, attribute, annotations, content.isComplex() ? content : content.fixedAttributes());
    }

    /** Merges a declaration of the same {@link #identity} into this one. */
    Declaration or(Declaration same) {
        return with(occurrence.or(same.occurrence));
    }

    /** The same as {@link #or}, for a declaration of another derived type. If their value types differ, it is text. */
    Declaration orOfAnotherType(Declaration same) {
        Declaration both = or(same);
        return content.isComplex() || content.type() == same.content.type()
                ? both
                : new Declaration(
                        name,
                        attribute,
                        annotations,
                        content.asString(),
                        defaultValue,
                        fixed,
                        excluded,
                        global,
                        location,
                        both.occurrence);
    }

    boolean isDerived() {
        return !occurrence.derivedTypes().isEmpty();
    }

    /** The column that its text goes to, if it has text. */
    String columnName() {
        return Objects.requireNonNullElse(annotations.column("field"), name.getLocalPart());
    }

    boolean isInstanceType() {
        return attribute && name.equals(MappingNode.INSTANCE_TYPE) && isMapped();
    }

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
                || (content.kind() != ContentModel.ContentKind.ELEMENTS
                        && annotations.has("field")
                        && !content.hasChildElements());
    }

    String pathStep() {
        return (attribute ? "@" : "") + name.getLocalPart();
    }
}
