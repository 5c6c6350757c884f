package io.sqlxml.internal.mapping;

import io.sqlxml.internal.error.Failure;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import javax.xml.namespace.QName;

/**
 * The global elements and named relationships of a mapping schema.
 *
 * @param elements the global elements, in schema order
 * @param imported the names of those elements that come from an imported file
 */
record GlobalDeclarations(List<Declaration> elements, Set<QName> imported, Map<String, Relationship> relationships) {

    /**
     * Returns the global elements at which a document can start: those with {@code sql:relation} or
     * {@code sql:is-constant}, and those that are not imported, that no other element uses, and that are complex or
     * have {@code sql:mapped="false"}. The rest are mapped only where they are used.
     */
    List<Declaration> topLevels() {
        Set<QName> used = usedByAnother();
        return elements.stream()
                .filter(element -> element.annotations().has("relation")
                        || test(element, Declaration::isConstant)
                        || (((element.content().isComplex() && !element.holdsMarkup())
                                        || !test(element, Declaration::isMapped))
                                && !imported.contains(element.name())
                                && !used.contains(element.name())))
                .toList();
    }

    private Set<QName> usedByAnother() {
        Set<QName> used = new HashSet<>();
        // Each type is visited for two global elements at most. A member can be only one of the two, so the other
        // already counts as "another element" that uses it.
        Map<ContentModel, Set<QName>> reachedBy = new HashMap<>();
        for (Declaration owner : elements) {
            Deque<ContentModel> open = new ArrayDeque<>();
            if (test(owner, Declaration::isMapped)) {
                open.push(owner.content());
            }
            while (!open.isEmpty()) {
                ContentModel content = open.pop();
                Set<QName> owners = reachedBy.computeIfAbsent(content, key -> new HashSet<>());
                if (owners.size() < 2 && owners.add(owner.name())) {
                    for (Declaration member : content.members()) {
                        if (member.global() != null && !member.global().equals(owner.name())) {
                            used.add(member.global());
                        }
                        open.push(member.content());
                    }
                }
            }
        }
        return used;
    }

    private static boolean test(Declaration element, Predicate<Declaration> predicate) {
        try {
            return predicate.test(element);
        } catch (Failure failure) {
            throw failure.withText("", " (" + element.location() + ")").atPath(element.pathStep());
        }
    }
}
