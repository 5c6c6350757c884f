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
 * All that a schema declares at its top.
 *
 * @param elements the global elements, in the order in which they are written
 * @param imported the names of those that come from an imported file
 */
record GlobalDeclarations(List<Declaration> elements, Set<QName> imported, Map<String, Relationship> relationships) {

    /** The global elements at which a document can start. Any other is mapped only where it is used. */
    List<Declaration> topLevels() {
        Set<QName> used = usedByAnother();
        return elements.stream()
                .filter(element -> element.annotations().has("relation")
                        || test(element, Declaration::isConstant)
                        || (element.content().isComplex()
                                && !element.holdsMarkup()
                                && !imported.contains(element.name())
                                && !used.contains(element.name())))
                .toList();
    }

    private Set<QName> usedByAnother() {
        Set<QName> used = new HashSet<>();
        // Of two elements that reach a type, one at least is "another" to each member. So two visits are enough.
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
            throw failure.reworded("", " (" + element.location() + ")").atPath(element.pathStep());
        }
    }
}
