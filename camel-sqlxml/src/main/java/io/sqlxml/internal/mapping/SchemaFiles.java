package io.sqlxml.internal.mapping;

import static java.util.Objects.requireNonNull;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.ResourceLoader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.xml.XMLConstants;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Element;

/**
 * Reads an XSD and all the files that it includes, imports or redefines. A {@code schemaLocation} is followed only if it
 * is a relative path or the catalog maps it; URLs and absolute paths are never opened.
 */
final class SchemaFiles {
    private static final String XSD = XMLConstants.W3C_XML_SCHEMA_NS_URI;
    private static final int MAX_FILES = 1000;

    /**
     * One file in one target namespace. Its {@code xs:include} and {@code xs:import} elements have been removed.
     *
     * @param aliases see {@link Redefinitions#hoist}
     */
    record SchemaFile(Element root, boolean imported, Map<String, String> aliases) {}

    private record PendingFile(String location, @Nullable String includedInto, boolean imported) {}

    private final ResourceLoader resources;
    private final SchemaCatalog catalog;
    private final Redefinitions redefinitions = new Redefinitions();
    private final Map<String, String> texts = new LinkedHashMap<>();
    private final List<SchemaFile> files = new ArrayList<>();
    private final Map<String, String> unopened = new HashMap<>();
    private final Set<List<String>> seen = new HashSet<>();
    private final Deque<PendingFile> includes = new ArrayDeque<>();
    private final Deque<PendingFile> imports = new ArrayDeque<>();

    SchemaFiles(String location, String text, Element root, ResourceLoader resources, SchemaCatalog catalog) {
        this.catalog = catalog;
        this.resources = resources;
        texts.put(normalize(location), text);
        add(new PendingFile(normalize(location), null, false), root);
        // Includes go first, so that a file which is both included and imported counts as included.
        while (!includes.isEmpty() || !imports.isEmpty()) {
            PendingFile next = (includes.isEmpty() ? imports : includes).remove();
            add(next, SchemaDom.parse("mapping", next.location(), requireNonNull(texts.get(next.location()))));
        }
    }

    /** The texts by location, the mapping's own first. */
    Map<String, String> texts() {
        return texts;
    }

    List<SchemaFile> files() {
        return files;
    }

    /** Returns the {@code schemaLocation} of the namespace's import if it was not followed; otherwise null. */
    @Nullable
    String unopened(String namespace) {
        return unopened.get(namespace);
    }

    private void add(PendingFile file, Element root) {
        if (!SchemaDom.is(root, XSD, "schema")) {
            throw SchemaDom.failureAt(
                    root, "Only an XSD can be included or imported, but the root is " + root.getTagName() + ".");
        }
        String into = file.includedInto();
        if (into != null
                && !into.isEmpty()
                && root.getAttribute("targetNamespace").isEmpty()) {
            // A chameleon include: a file without a target namespace takes that of the including file, and so do its
            // references.
            root.setAttributeNS(null, "targetNamespace", into);
            if (root.getAttribute("xmlns").isEmpty()) {
                root.setAttributeNS(XMLConstants.XMLNS_ATTRIBUTE_NS_URI, "xmlns", into);
            }
        }
        String namespace = root.getAttribute("targetNamespace");
        if (!seen.add(List.of(file.location(), namespace))) {
            return;
        }
        Map<String, String> aliases = redefinitions.hoist(root);
        XsdStructureCheck.check(root);
        files.add(new SchemaFile(root, file.imported(), aliases));
        for (Element child : SchemaDom.children(root)) {
            boolean include = SchemaDom.is(child, XSD, "include") || SchemaDom.is(child, XSD, "redefine");
            if (include || SchemaDom.is(child, XSD, "import")) {
                String target = open(file.location(), child, include);
                if (target != null) {
                    (include ? includes : imports)
                            .add(new PendingFile(target, include ? namespace : null, file.imported() || !include));
                }
                root.removeChild(child);
            }
        }
    }

    private @Nullable String open(String from, Element reference, boolean include) {
        String written = reference.getAttribute("schemaLocation");
        String namespace = reference.getAttribute("namespace");
        boolean builtIn = namespace.equals(XMLConstants.XML_NS_URI)
                || namespace.equals(XMLConstants.W3C_XML_SCHEMA_INSTANCE_NS_URI)
                || SqlAnnotations.isSql(namespace);
        String target = builtIn ? null : locate(from, written, namespace, catalog);
        if (target == null && include) {
            throw SchemaDom.failureAt(
                    reference,
                    "The " + reference.getLocalName() + " of \"" + written
                            + "\" is not followed: no URL or absolute path is opened."
                            + " Put a copy beside the mapping, and name it by a relative path or in the option catalog.");
        }
        if (target == null) {
            if (!written.isBlank()) {
                unopened.put(namespace, written);
            }
            return null;
        }
        if (texts.size() >= MAX_FILES) {
            throw SchemaDom.failureAt(
                    reference, "The mapping has more than " + MAX_FILES + " files. Look for a loop of links.");
        }
        try {
            texts.computeIfAbsent(target, resources::text);
        } catch (Failure failure) {
            throw failure.withText("", " (" + SchemaDom.location(reference) + ")");
        }
        return target;
    }

    /**
     * Returns the location of the file that an include or import names, or null if it may not be opened. An import is
     * looked up by its namespace last.
     */
    static @Nullable String locate(String from, String written, String namespace, SchemaCatalog catalog) {
        String target = written.isBlank() ? null : catalog.resolve(written.strip());
        target = target != null ? target : resolve(from, written);
        return target != null || namespace.isEmpty() ? target : catalog.resolve(namespace);
    }

    /** Resolves a relative path against the file at {@code from}. Returns null if the path is not relative. */
    static @Nullable String resolve(String from, String reference) {
        String path = reference.strip().replace('\\', '/');
        if (path.isEmpty() || path.startsWith("/") || path.contains(":")) {
            return null;
        }
        int folder = Math.max(from.indexOf(':'), Math.max(from.lastIndexOf('/'), from.lastIndexOf('\\')));
        return normalize(from.substring(0, folder + 1) + path);
    }

    private static String normalize(String location) {
        int start = location.indexOf(':') + 1;
        Deque<String> steps = new ArrayDeque<>();
        for (String step : location.substring(start).split("/", -1)) {
            String last = steps.isEmpty() ? "" : steps.getLast();
            if (step.equals("..") && !last.isEmpty() && !last.equals("..") && !last.contains("\\")) {
                steps.removeLast();
            } else if (!step.equals(".")) {
                steps.add(step);
            }
        }
        return location.substring(0, start) + String.join("/", steps);
    }
}
