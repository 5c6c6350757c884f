package io.sqlxml.internal.load;

import io.sqlxml.internal.error.Failure;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Counts, by path, what one load leaves out of its records. Under {@code undescribed=fail} it refuses each such node
 * instead. The paths form a tree, so that counting builds no strings, and their number is limited.
 */
final class OmittedContent {
    private static final int MAX_PATHS = 1000;
    private static final int MAX_NAME_LENGTH = 200;

    /** Why a node is left out, with the remedy. */
    enum OmissionCause {
        UNDESCRIBED("The mapping does not describe this node, or its table has no column for it."
                + " Map it, or declare it with sql:mapped=\"false\"."),
        TEXT("No column takes this text. Give its element a column or an sql:overflow-field."),
        REFERENCE("An IDREFS or NMTOKENS node is stored only in a column that its sql:field names, and an IDREF only"
                + " without a relationship. Change that, or mark it sql:mapped=\"false\"."),
        NIL("The element has both xsi:nil=\"true\" and content. Remove one of them."),
        REPEATED("Its column has a value from an earlier node of the record. Give this node its own sql:field or table,"
                + " or mark it sql:mapped=\"false\"."),
        OVERFLOW(
                "A node has filled the column of sql:overflow-field, so the overflow has no place. Give it its own column."),
        NOT_XML("This file of the zip archive is not an XML document. Remove it from the archive.");

        private final String explanation;

        OmissionCause(String explanation) {
            this.explanation = explanation;
        }
    }

    /** A path of the document. */
    final class DocumentPath {
        private final String text;
        private final Map<String, DocumentPath> children = new HashMap<>();
        private final Map<String, DocumentPath> attributes = new HashMap<>();
        private long count;

        private DocumentPath(String text) {
            this.text = text;
        }

        DocumentPath child(String name) {
            return step(children, "", name);
        }

        DocumentPath attribute(String name) {
            return step(attributes, "@", name);
        }

        DocumentPath text() {
            return child("text()");
        }

        private DocumentPath step(Map<String, DocumentPath> known, String marker, String name) {
            DocumentPath path = known.get(name);
            if (path == null && (pathCount >= MAX_PATHS || name.length() > MAX_NAME_LENGTH || equals(further))) {
                return further;
            } else if (path == null) {
                pathCount++;
                path = new DocumentPath((text.isEmpty() ? "" : text + "/") + marker + name);
                known.put(name, path);
            }
            return path;
        }
    }

    final DocumentPath root = new DocumentPath("");
    private final DocumentPath further = new DocumentPath("(further paths)");
    private final boolean fails;
    private final Map<DocumentPath, String> firstPlaces = new LinkedHashMap<>();
    private int pathCount;

    OmittedContent(boolean fails) {
        this.fails = fails;
    }

    /** {@code entry} is the file of a zip archive, if the input is one. */
    void add(DocumentPath path, OmissionCause cause, long line, @Nullable String entry) {
        if (fails) {
            throw Failure.data(cause.explanation + " Or set undescribed=drop to leave it out.")
                    .atLine(line)
                    .atPath(path.text);
        }
        if (path.count++ == 0) {
            firstPlaces.put(
                    path,
                    Failure.data(cause.explanation).inEntry(entry).atLine(line).getMessage());
        }
    }

    /** The number of nodes by path, in the order in which the paths first occurred. */
    Map<String, Long> counts() {
        Map<String, Long> counts = new LinkedHashMap<>();
        firstPlaces.keySet().forEach(path -> counts.put(path.text, path.count));
        return counts;
    }

    /** A warning for each path. */
    Map<String, String> warnings() {
        Map<String, String> warnings = new LinkedHashMap<>();
        firstPlaces.forEach(
                (path, place) -> warnings.put(path.text, path.text + " was left out of the load. " + place));
        return warnings;
    }
}
