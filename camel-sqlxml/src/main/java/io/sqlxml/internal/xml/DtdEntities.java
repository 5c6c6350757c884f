package io.sqlxml.internal.xml;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.Limits;
import io.sqlxml.internal.io.ResourceLoader;
import java.io.IOException;
import java.io.StringReader;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.xml.parsers.ParserConfigurationException;
import org.jspecify.annotations.Nullable;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.XMLReader;
import org.xml.sax.ext.DefaultHandler2;

/**
 * The general entities that a DTD declares. Nothing else of the DTD is kept, and no file that it names is opened. The
 * JDK's parser reads it, because Woodstox cannot limit the size to which parameter entities expand. Immutable.
 */
public final class DtdEntities {
    public static final DtdEntities NONE = new DtdEntities(Map.of(), null);

    /** The replacement texts by name. That of an external entity is null. */
    private final Map<String, char @Nullable []> texts;

    /** Why the declarations may be incomplete. */
    private final @Nullable String gap;

    private DtdEntities(Map<String, char @Nullable []> texts, @Nullable String gap) {
        this.texts = texts;
        this.gap = gap;
    }

    /**
     * Reads the DTD files that the option {@code dtd} names, as if they were one file. Where one includes a file that has
     * the name of another, that is read in this place too, since the declarations after it may need its parameter entities.
     */
    public static DtdEntities ofFiles(List<String> locations, ResourceLoader resources, Limits limits) {
        DeclarationCollector collector = new DeclarationCollector();
        StringBuilder doctype = new StringBuilder("<!DOCTYPE d [");
        for (String location : locations) {
            String id = "sqlxml-dtd-" + collector.files.size();
            String text = resources.text(location);
            collector.files.put("urn:" + id, text);
            collector.byFileName.putIfAbsent(fileName(location), text);
            doctype.append("<!ENTITY % " + id + " SYSTEM 'urn:" + id + "'>%" + id + ";");
        }
        try {
            collector.parse(doctype + "]><d/>", limits);
        } catch (SAXException e) {
            String line = e instanceof SAXParseException fault ? " at line " + fault.getLineNumber() : "";
            throw Failure.definition("The option dtd names " + String.join(" and ", locations)
                            + ", which cannot be read" + line + ": " + e.getMessage()
                            + (collector.gap == null ? " Correct it." : " " + collector.gap))
                    .causedBy(e);
        }
        return new DtdEntities(collector.texts, collector.gap);
    }

    /** Reads what stands between the brackets of a DOCTYPE. A fault in it matters only if an entity is then missing. */
    static DtdEntities ofInternalSubset(String subset, Limits limits) {
        if (!subset.contains("<!ENTITY")) {
            return NONE;
        }
        DeclarationCollector collector = new DeclarationCollector();
        try {
            collector.parse("<!DOCTYPE d [" + subset + "]><d/>", limits);
            return new DtdEntities(collector.texts, collector.gap);
        } catch (SAXException e) {
            Failure exceeded = JdkSaxParser.exceededLimit(e, limits);
            return new DtdEntities(
                    collector.texts,
                    "The DOCTYPE could not be read to its end. "
                            + (exceeded != null ? exceeded.getMessage() : Failure.sensitive(e.getMessage())));
        }
    }

    private static String fileName(String location) {
        return location.replaceFirst("(?s).*[/\\\\:]", "");
    }

    boolean declares(String name) {
        return texts.containsKey(name);
    }

    /** The replacement text of a declared entity, or null if it is external. The caller must not change it. */
    char @Nullable [] textOf(String name) {
        return texts.get(name);
    }

    /** A sentence, after a blank, on why an entity may be missing. It is empty if the whole DTD was read. */
    String gap() {
        return gap == null ? "" : " " + gap;
    }

    private static final class DeclarationCollector extends DefaultHandler2 {
        final Map<String, String> files = new HashMap<>();
        final Map<String, String> byFileName = new HashMap<>();
        final Map<String, char @Nullable []> texts = new HashMap<>();

        @Nullable
        String gap;

        void parse(String document, Limits limits) throws SAXException {
            try {
                XMLReader reader = JdkSaxParser.create(limits);
                // Each such entity goes to resolveEntity, which opens nothing.
                reader.setFeature("http://xml.org/sax/features/external-parameter-entities", true);
                reader.setProperty("http://xml.org/sax/properties/declaration-handler", this);
                reader.setEntityResolver(this);
                reader.setErrorHandler(this);
                reader.parse(source(document));
            } catch (IOException | ParserConfigurationException e) {
                throw new SAXException(e);
            } catch (StackOverflowError e) {
                throw new SAXException("Its entities are nested too deeply.");
            }
        }

        private static InputSource source(String text) {
            return new InputSource(new StringReader(JdkSaxParser.withSafeEntityValues(text)));
        }

        @Override
        public InputSource resolveEntity(
                @Nullable String name, @Nullable String publicId, @Nullable String base, String systemId) {
            String text = files.getOrDefault(systemId, byFileName.get(fileName(systemId)));
            if (text == null && gap == null) {
                gap = "The DTD includes " + Failure.quote(systemId) + ", which is not opened unless dtd names it too.";
            }
            return source(text == null ? "" : text);
        }

        @Override
        public void internalEntityDecl(String name, String value) {
            if (!name.startsWith("%") && !texts.containsKey(name)) {
                texts.put(name, value.toCharArray());
            }
        }

        @Override
        public void externalEntityDecl(String name, @Nullable String publicId, String systemId) {
            texts.putIfAbsent(name, null);
        }
    }
}
