package io.sqlxml.internal.mapping;

import io.sqlxml.internal.error.Failure;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A type as the mapping sees it. Declarations of one type share one instance, whose members are worked out on first
 * use, so a type may contain itself.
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

    /** A type that could not be resolved. That is an error only where a mapped node has it. */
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

    /** Its attributes and child elements, in the order in which they are written; none if it is broken. */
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

    /** The branches of a choice often repeat an element, which is still one possible child. */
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
