package io.sqlxml.internal.mapping;

import io.sqlxml.internal.db.Identifiers;
import io.sqlxml.internal.error.Failure;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The annotations of a node that affect only XML views, and not loads. */
record ViewAnnotations(
        List<String> keyFields, boolean hide, boolean useCdata, boolean encodesUrl, int maxDepth, boolean constant) {
    static final ViewAnnotations NONE = new ViewAnnotations(List.of(), false, false, false, 0, false);

    private static final int MAX_DEPTH = 50;

    static ViewAnnotations of(Declaration declaration) {
        SqlAnnotations annotations = declaration.annotations();
        boolean cdata = annotations.flag("use-cdata", false);
        boolean url = "url".equals(annotations.choice("encode", "url", "default"));
        BuiltInType type = declaration.content().type();
        forbid(cdata && url, "sql:use-cdata", "sql:encode=\"url\"");
        forbid(cdata && type.isToken(), "sql:use-cdata", "the type " + type);
        forbid(url && type.isToken(), "sql:encode=\"url\"", "the type " + type);
        forbid(declaration.fixed() && annotations.has("prefix"), "sql:prefix", "a fixed value");
        forbid(declaration.fixed() && annotations.has("encode"), "sql:encode", "a fixed value");
        return new ViewAnnotations(
                Identifiers.list(Objects.requireNonNullElse(annotations.get("key-fields"), "")),
                annotations.flag("hide", false),
                cdata,
                url,
                maxDepth(annotations.get("max-depth")),
                declaration.isConstant());
    }

    private static void forbid(boolean both, String one, String other) {
        if (both) {
            throw Failure.definition(one + " cannot be used with " + other + ". Remove one of them.");
        }
    }

    private static int maxDepth(@Nullable String written) {
        if (written == null) {
            return 0;
        }
        int depth = written.strip().matches("\\+?[0-9]{1,9}") ? Integer.parseInt(written.strip()) : 0;
        if (depth < 1 || depth > MAX_DEPTH) {
            throw Failure.definition("sql:max-depth is \"" + written + "\". Write a number from 1 to " + MAX_DEPTH
                    + ", or leave it out to go as deep as the data.");
        }
        return depth;
    }
}
