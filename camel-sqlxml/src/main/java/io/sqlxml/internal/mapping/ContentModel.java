package io.sqlxml.internal.mapping;

import io.sqlxml.internal.error.Failure;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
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
        MIXED
    }

    private final ContentKind kind;
    private final BuiltInType type;
    private final SqlAnnotations annotations;
    private final Supplier<List<Declaration>> source;
    private @Nullable List<Declaration> members;
    private @Nullable String error;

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
        return kind == ContentKind.ELEMENTS || kind == ContentKind.MIXED;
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
        Set<List<Object>> seen = new HashSet<>();
        return all.stream()
                .filter(member -> seen.add(List.of(
                        member.name(),
                        member.attribute(),
                        member.annotations(),
                        member.content().isComplex() ? member.content() : ContentKind.TEXT)))
                .toList();
    }

    void requireResolved() {
        if (members().isEmpty() && error != null) {
            throw Failure.definition(error);
        }
    }
}
