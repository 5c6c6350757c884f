package io.sqlxml.internal.load;

import io.sqlxml.internal.mapping.NodeRole;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;

/**
 * Explains why part of a document was not loaded. It checks the first unconsumed nodes for a name that differs from
 * one in the mapping only in letter case or namespace, and makes a hint for the user from the first such name.
 */
final class NameMismatchDetector {
    private static final int MAX_CHECKS = 200;

    private int checks;
    private @Nullable String hint;

    boolean isActive() {
        return hint == null && checks < MAX_CHECKS;
    }

    void unconsumed(QName found, NameIndex declared, long line) {
        checks++;
        for (IndexedNode indexed : declared.all()) {
            QName wanted = indexed.node.name();
            if (hint == null
                    && indexed.role != NodeRole.UNMAPPED
                    && !wanted.equals(found)
                    && wanted.getLocalPart().equalsIgnoreCase(found.getLocalPart())) {
                hint = "At line " + line + ", " + found.getLocalPart() + difference(found, wanted);
            }
        }
    }

    private static String difference(QName found, QName wanted) {
        if (found.getNamespaceURI().equals(wanted.getNamespaceURI())) {
            return " differs in letter case from the mapping's " + wanted.getLocalPart() + ".";
        }
        return " is in " + namespace(found) + ", and the mapping's " + wanted.getLocalPart() + " is in "
                + namespace(wanted) + ". See its targetNamespace and elementFormDefault.";
    }

    private static String namespace(QName name) {
        return name.getNamespaceURI().isEmpty() ? "no namespace" : "the namespace " + name.getNamespaceURI();
    }

    @Nullable
    String hint() {
        return hint;
    }
}
