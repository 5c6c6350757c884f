package io.sqlxml.internal.store.xquery;

import java.util.HashMap;
import java.util.Map;
import net.sf.saxon.Controller;
import net.sf.saxon.expr.XPathContext;
import net.sf.saxon.om.Sequence;
import org.jspecify.annotations.Nullable;

/** The state of one run of an XQuery, which its expressions find through Saxon's context. */
final class XQueryRun {
    private static final String KEY = "urn:sqlxml:run";

    final Map<SqlExtensionFunction.Invocation, Sequence> values = new HashMap<>();
    private final boolean typed;
    private boolean failed;

    XQueryRun(boolean typed) {
        this.typed = typed;
    }

    void attachTo(Controller controller) {
        controller.setUserData(KEY, "", this);
    }

    /** Null while the compiler evaluates a constant. */
    static @Nullable XQueryRun of(XPathContext context) {
        Controller controller = context.getController();
        return controller == null ? null : (XQueryRun) controller.getUserData(KEY, "");
    }

    static boolean isTyped(XPathContext context) {
        XQueryRun run = of(context);
        return run != null && run.typed;
    }

    static void noteError(XPathContext context) {
        XQueryRun run = of(context);
        if (run != null) {
            run.failed = true;
        }
    }

    /** Whether a dynamic error has emptied one of its expressions. */
    boolean hasFailed() {
        return failed;
    }
}
