package io.sqlxml.internal.view;

import io.sqlxml.internal.mapping.MappingNode;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** How many more levels each {@code max-depth} around an element allows. The outermost one of a type counts. */
record DepthLimits(Map<MappingNode, Integer> left) {
    static final DepthLimits TOP = new DepthLimits(Map.of());

    /** The levels inside that element, or null if it would be one too many. */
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
