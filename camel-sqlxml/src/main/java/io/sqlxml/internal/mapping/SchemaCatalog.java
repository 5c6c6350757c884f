package io.sqlxml.internal.mapping;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.ResourceLoader;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import javax.xml.XMLConstants;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.w3c.dom.Element;

/**
 * An OASIS XML catalog, which maps the addresses and namespaces that a schema imports to local copies. The JDK's catalog
 * API is not used, because it cannot open Camel's resources, and fetches a further catalog that is named by a URL.
 */
public final class SchemaCatalog {
    public static final SchemaCatalog NONE = new SchemaCatalog(List.of());

    private static final Logger LOG = LoggerFactory.getLogger(SchemaCatalog.class);
    private static final String NAMESPACE = "urn:oasis:names:tc:entity:xmlns:xml:catalog";
    private static final int MAX_FILES = 100;

    /** How an entry's key is compared with an address. The first kind that matches wins. */
    private enum KeyMatch {
        WHOLE,
        PREFIX,
        SUFFIX
    }

    /** {@code target} is relative to {@code base}. */
    private record CatalogEntry(KeyMatch match, String key, String base, String target) {
        boolean matches(String address) {
            return switch (match) {
                case WHOLE -> address.equals(key);
                case PREFIX -> address.startsWith(key);
                case SUFFIX -> address.endsWith(key);
            };
        }
    }

    /** The entries of each catalog file, in the order in which the files are consulted. */
    private final List<List<CatalogEntry>> files;

    private SchemaCatalog(List<List<CatalogEntry>> files) {
        this.files = files;
    }

    /** Reads the catalog, and the local catalogs that it refers to. */
    public static SchemaCatalog read(String location, ResourceLoader resources) {
        List<String> locations = new ArrayList<>(List.of(location));
        List<List<CatalogEntry>> files = new ArrayList<>();
        for (int i = 0; i < Math.min(locations.size(), MAX_FILES); i++) {
            String text;
            try {
                text = resources.text(locations.get(i));
            } catch (Failure missing) {
                if (i == 0) {
                    throw missing;
                }
                // The specification's section on resource failures says to go on without such a catalog.
                LOG.warn("A further catalog is ignored: {}", missing.getMessage());
                continue;
            }
            Element root = SchemaDom.parse("catalog", locations.get(i), text);
            if (!SchemaDom.is(root, NAMESPACE, "catalog")) {
                throw Failure.definition(locations.get(i) + " is not an OASIS catalog: its root is " + root.getTagName()
                        + ". Give one whose root is catalog in the namespace " + NAMESPACE + ".");
            }
            List<CatalogEntry> entries = new ArrayList<>();
            List<String> further = new ArrayList<>();
            collect(root, locations.get(i), entries, further);
            // They are consulted right after this file, before those that an earlier file has named.
            further.removeAll(locations.subList(0, i + 1));
            locations.removeAll(further);
            locations.addAll(i + 1, further);
            entries.sort(Comparator.comparing(CatalogEntry::match).thenComparing(entry -> -entry.key.length()));
            files.add(entries);
        }
        return new SchemaCatalog(files);
    }

    private static void collect(Element element, String outerBase, List<CatalogEntry> entries, List<String> catalogs) {
        String written = element.getAttributeNS(XMLConstants.XML_NS_URI, "base");
        String base = written.isBlank() ? outerBase : against(outerBase, written);
        CatalogEntry entry = switch (element.getLocalName()) {
            case "system" -> entry(element, KeyMatch.WHOLE, "systemId", base, "uri");
            case "public" -> entry(element, KeyMatch.WHOLE, "publicId", base, "uri");
            case "uri" -> entry(element, KeyMatch.WHOLE, "name", base, "uri");
            case "rewriteSystem" -> entry(element, KeyMatch.PREFIX, "systemIdStartString", base, "rewritePrefix");
            case "rewriteURI" -> entry(element, KeyMatch.PREFIX, "uriStartString", base, "rewritePrefix");
            case "systemSuffix" -> entry(element, KeyMatch.SUFFIX, "systemIdSuffix", base, "uri");
            case "uriSuffix" -> entry(element, KeyMatch.SUFFIX, "uriSuffix", base, "uri");
            default -> null;
        };
        if (entry != null) {
            entries.add(entry);
        } else if (element.hasAttribute("catalog")) {
            // This is nextCatalog, or a delegate entry, which is treated as one.
            String next = against(base, element.getAttribute("catalog"));
            if (isLocal(next) && !catalogs.contains(next)) {
                catalogs.add(next);
            }
        }
        SchemaDom.children(element).stream()
                .filter(child -> NAMESPACE.equals(child.getNamespaceURI()))
                .forEach(child -> collect(child, base, entries, catalogs));
    }

    private static CatalogEntry entry(Element element, KeyMatch match, String key, String base, String target) {
        if (element.getAttribute(key).isBlank() || !element.hasAttribute(target)) {
            throw SchemaDom.failureAt(
                    element, element.getTagName() + " needs the attributes " + key + " and " + target + ". Add them.");
        }
        return new CatalogEntry(
                match,
                element.getAttribute(key).strip(),
                base,
                element.getAttribute(target).strip());
    }

    /** Returns the location of the local copy of an address or namespace, or null if the catalog has none. */
    @Nullable
    String resolve(String address) {
        Optional<CatalogEntry> found = files.stream()
                .flatMap(List::stream)
                .filter(entry -> entry.matches(address))
                .findFirst();
        if (found.isEmpty()) {
            return null;
        }
        CatalogEntry entry = found.get();
        String rest = entry.match == KeyMatch.PREFIX ? address.substring(entry.key.length()) : "";
        String location = against(entry.base, entry.target + rest);
        if (!isLocal(location)) {
            throw Failure.definition("The catalog maps " + address + " to " + location
                    + ", but nothing is fetched from the network. Map it to a local copy.");
        }
        return location;
    }

    private static String against(String base, String written) {
        String relative = SchemaFiles.resolve(base, written);
        return relative != null ? relative : written.startsWith("/") ? "file:" + written : written;
    }

    /** A location without a scheme is on the class path. */
    private static boolean isLocal(String location) {
        return location.matches("(?s)(file:(?!//[^/])|classpath:).*|[^:]*");
    }
}
