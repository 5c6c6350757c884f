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
import java.util.stream.Stream;
import javax.xml.namespace.QName;

/** What the types that derive from one complex type add to it. An element gets this content through {@code xsi:type}. */
final class DerivedTypes {
    static final DerivedTypes NONE = new DerivedTypes(false);

    private final List<QName> names = new ArrayList<>();
    private final Map<List<Object>, Declaration> added = new LinkedHashMap<>();
    private final boolean baseIsAbstract;
    private boolean addText;

    private DerivedTypes(boolean baseIsAbstract) {
        this.baseIsAbstract = baseIsAbstract;
    }

    /** {@code subtypes} gives the types that derive directly from a type. */
    static DerivedTypes of(
            QName base,
            Function<QName, List<QName>> subtypes,
            Function<QName, ContentModel> contents,
            boolean baseIsAbstract) {
        DerivedTypes all = new DerivedTypes(baseIsAbstract);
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
            Occurrence.BranchSet choice = new Occurrence.BranchSet(/* repeats= */ false);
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

    /** Whether an element must name one of the derived types. */
    boolean baseIsAbstract() {
        return baseIsAbstract;
    }

    /** Whether one of the types has simple or mixed content. */
    boolean addText() {
        return addText;
    }
}
