package io.sqlxml.internal.mapping;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.error.Failure;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;

/**
 * An XSD or XDR type, reduced to what a mapping needs: its kind of content, its annotations and its members. All
 * declarations of one type share an instance. Members are resolved on first use, which allows a type to contain itself.
 */
final class ContentModel {
    /** What an element of the type holds. */
    enum ContentKind {
        /** Text, with or without attributes. */
        TEXT,
        /** Any markup. */
        ANY,
        /** Declared elements. */
        ELEMENTS,
        /** Declared elements, with text between them. */
        MIXED,
        /** An XDR type that does not say what it holds. It has text only if it names a column for it. */
        UNSTATED
    }

    private final ContentKind kind;
    private final BuiltInType type;
    private final SqlAnnotations annotations;
    private final Supplier<List<Declaration>> source;
    private @Nullable List<Declaration> members;
    private @Nullable String error;
    private DecimalFacets facets = DecimalFacets.NONE;
    private Supplier<DerivedTypes> derivedSource = () -> DerivedTypes.NONE;
    private @Nullable DerivedTypes derived;

    ContentModel(ContentKind kind, BuiltInType type, SqlAnnotations annotations, Supplier<List<Declaration>> source) {
        this.kind = kind;
        this.type = type;
        this.annotations = annotations;
        this.source = source;
    }

    static ContentModel text(BuiltInType type) {
        return new ContentModel(ContentKind.TEXT, type, SqlAnnotations.NONE, List::of);
    }

    /** Stands for a type that could not be resolved. The error is thrown only if a mapped node has this type. */
    static ContentModel unresolved(Failure failure) {
        ContentModel content =
                new ContentModel(ContentKind.ELEMENTS, BuiltInType.STRING, SqlAnnotations.NONE, List::of);
        content.error = failure.getMessage();
        return content;
    }

    /** The same content, with a value that may be any text. */
    ContentModel asString() {
        return new ContentModel(kind, BuiltInType.STRING, annotations, source).withDerivedTypes(derivedSource);
    }

    ContentKind kind() {
        return kind;
    }

    BuiltInType type() {
        return type;
    }

    SqlAnnotations annotations() {
        return annotations;
    }

    boolean isComplex() {
        return kind != ContentKind.TEXT && kind != ContentKind.ANY;
    }

    boolean hasText() {
        return kind == ContentKind.TEXT || kind == ContentKind.MIXED;
    }

    boolean hasChildElements() {
        return !members().stream().allMatch(Declaration::attribute);
    }

    DecimalFacets facets() {
        return facets;
    }

    ContentModel withFacets(DecimalFacets given) {
        facets = given;
        return this;
    }

    ContentModel withDerivedTypes(Supplier<DerivedTypes> source) {
        derivedSource = source;
        return this;
    }

    DerivedTypes derivedTypes() {
        if (derived == null) {
            derived = derivedSource.get();
        }
        return derived;
    }

    /** The values of its attributes that have a {@code fixed} one. */
    Map<QName, String> fixedAttributes() {
        Map<QName, String> fixed = new LinkedHashMap<>();
        members().stream()
                .filter(member -> member.attribute() && member.fixed())
                .forEach(member -> fixed.put(
                        member.name(), requireNonNull(member.defaultValue()).strip()));
        return fixed;
    }

    /** Its attributes and child elements, in schema order. The list is empty if they cannot be resolved. */
    List<Declaration> members() {
        if (members == null) {
            try {
                members = withoutRepeats(source.get());
            } catch (Failure failure) {
                error = failure.getMessage();
                members = List.of();
            }
        }
        return members;
    }

    /** Removes duplicates, which arise when several branches of an {@code xs:choice} declare the same element. */
    private static List<Declaration> withoutRepeats(List<Declaration> all) {
        Map<List<Object>, Declaration> distinct = new LinkedHashMap<>();
        all.forEach(member -> distinct.merge(member.identity(), member, Declaration::or));
        return List.copyOf(distinct.values());
    }

    void requireResolved() {
        if (members().isEmpty() && error != null) {
            throw Failure.definition(error);
        }
    }
}
