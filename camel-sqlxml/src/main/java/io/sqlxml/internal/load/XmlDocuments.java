package io.sqlxml.internal.load;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.Input;
import io.sqlxml.internal.xml.Markup;
import io.sqlxml.internal.xml.ParseSettings;
import io.sqlxml.internal.xml.XmlReader;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Parses an input, or each XML file of a zip archive in turn. */
final class XmlDocuments {
    @FunctionalInterface
    interface DocumentHandler<E extends Exception> {
        void read(XmlReader document) throws E;
    }

    /**
     * The files that are published beside the data. They may begin with a tag, or be zip archives themselves. A stylesheet
     * can even hold elements that would match the mapping.
     */
    private static final Pattern COMPANION =
            Pattern.compile("(?s).*\\.(dtd|ent|xsd|xslt?|x?html?|md|docx|xlsx|pptx|od[tsp])");

    private XmlDocuments() {}

    /** {@code other} is given the name of each file in the archive that is not XML, such as a licence or a DTD. */
    static <E extends Exception> void forEach(
            Input input, ParseSettings settings, DocumentHandler<E> handler, Consumer<String> other) throws E {
        while (input.nextDocument()) {
            String entry = input.entries().current();
            try {
                if (entry != null && !isXml(entry.toLowerCase(Locale.ROOT), input)) {
                    other.accept(entry);
                    continue;
                }
                try (XmlReader xml = new XmlReader(input, settings)) {
                    handler.read(xml);
                }
            } catch (Failure failure) {
                throw failure.kind() == Failure.Kind.DATA ? failure.inEntry(entry) : failure;
            }
        }
    }

    /** A file that is named as XML, or that begins with a tag, is parsed, so that a broken one fails the load. */
    private static boolean isXml(String name, Input file) {
        if (name.endsWith(".xml") || COMPANION.matcher(name).matches()) {
            return name.endsWith(".xml");
        }
        file.refuseUnreadableArchive();
        return Markup.looksLikeXml(file.peek(1024));
    }
}
