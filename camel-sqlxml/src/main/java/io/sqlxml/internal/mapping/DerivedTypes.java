package io.sqlxml.internal.mapping;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import javax.xml.namespace.QName;

/** What the types that derive from one complex type add to it. An element gets this content through {@code xsi:type}. */
final class DerivedTypes {
    static final DerivedTypes NONE = new DerivedTypes(types -> false);

    private final List<QName> names = new ArrayList<>();
    private final Map<List<Object>, Declaration> added = new LinkedHashMap<>();
    private final Predicate<List<QName>> reused;
    private boolean addText;

    private DerivedTypes(Predicate<List<QName>> reused) {
        this.reused = reused;
    }

    /**
     * @param subtypes gives the types that derive directly from a type
     * @param reused answers {@link #areOnlyReused} for the derived types
     */
    static DerivedTypes of(
            QName base,
            Function<QName, List<QName>> subtypes,
            Function<QName, ContentModel> contents,
            Predicate<List<QName>> reused) {
        DerivedTypes all = new DerivedTypes(reused);
        all.names.add(base);
        Set<List<Object>> inBase = new HashSet<>();
        contents.apply(base).members().forEach(member -> inBase.add(List.of(member.name(), member.attribute())));
        List<Occurrence> places = new ArrayList<>(List.of(Occurrence.ONCE));
        Set<QName> seen = new HashSet<>(all.names);
        IdentityHashMap<Declaration, List<Occurrence.Branch>> firstBranches = new IdentityHashMap<>();
        for (int i = 0; i < all.names.size(); i++) {
            QName name = all.names.get(i);
            Occurrence place = places.get(i);
            ContentModel content = contents.apply(name);
            all.addText |= i > 0 && content.hasText();
            for (Declaration member : content.members()) {
                if (!inBase.contains(List.of(member.name(), member.attribute()))) {
                    // A member that is inherited further down stays in the branch of the type that declares it.
                    List<Occurrence.Branch> branches = firstBranches.computeIfAbsent(
                            member,
                            key -> Stream.concat(place.branches().stream(), key.occurrence().branches().stream())
                                    .toList());
                    Declaration brought = member.with(
                            new Occurrence(member.occurrence().repeats(), branches, Collections.singleton(name)));
                    // Each type keeps its own default, so declarations that differ in it are not merged.
                    all.added.merge(
                            List.of(brought.identity(), Optional.ofNullable(brought.defaultValue())),
                            brought,
                            Declaration::orOfAnotherType);
                }
            }
            Object choice = new Object();
            for (QName subtype : subtypes.apply(name)) {
                if (seen.add(subtype)) {
                    places.add(place.in(choice, all.names.size()));
                    all.names.add(subtype);
                }
            }
        }
        return all;
    }

    /** The base type and all that derive from it. */
    List<QName> names() {
        return names;
    }

    /** The attributes and elements that the base type does not have. */
    List<Declaration> members() {
        return List.copyOf(added.values());
    }

    /**
     * Whether the derivation may serve only to share declarations: the base type can stand alone, and other elements are
     * declared with the derived types. Ask only once the whole mapping has been compiled.
     */
    boolean areOnlyReused() {
        return names.size() > 1 && reused.test(names.subList(1, names.size()));
    }

    /** Whether one of the types has simple or mixed content. */
    boolean addText() {
        return addText;
    }
}
