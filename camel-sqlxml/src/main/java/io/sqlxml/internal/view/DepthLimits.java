package io.sqlxml.internal.view;

import io.sqlxml.internal.mapping.MappingNode;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Tracks how many more levels of recursion each enclosing {@code sql:max-depth} annotation allows. If several nested
 * elements of the same type have the annotation, the outermost one applies.
 */
record DepthLimits(Map<MappingNode, Integer> left) {
    static final DepthLimits TOP = new DepthLimits(Map.of());

    /** Returns the limits that apply inside the element, or null if the element itself would exceed one. */
    @Nullable
    DepthLimits enter(MappingNode node) {
        if (node.isConstant()) {
            return this;
        }
        MappingNode outer =
                left.keySet().stream().filter(node::hasSameTypeAs).findFirst().orElse(node);
        int allowed = left.getOrDefault(outer, -1);
        if (allowed == 0) {
            return null;
        } else if (allowed < 0 && node.maxDepth() == 0) {
            return this;
        }
        Map<MappingNode, Integer> inside = new HashMap<>(left);
        inside.put(outer, (allowed < 0 ? node.maxDepth() : allowed) - 1);
        return new DepthLimits(inside);
    }
}
