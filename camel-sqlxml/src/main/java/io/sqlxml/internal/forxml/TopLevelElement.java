package io.sqlxml.internal.forxml;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.Spool;
import io.sqlxml.internal.io.SpoolStream;
import io.sqlxml.internal.xml.Markup;
import io.sqlxml.internal.xml.MarkupScanner.MarkupToken;
import io.sqlxml.internal.xml.StartTag;
import io.sqlxml.internal.xml.XmlNames;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One top-level element of an {@link XmlResult}, for when a result is split into a message for each element. It refers
 * to a range of the result's spool.
 */
public final class TopLevelElement {
    private final SpoolScanner in;
    private final long start;
    private final long end;
    private final Map<String, String> inherited;
    private final OutputSettings output;
    private final @Nullable Failure fault;

    TopLevelElement(
            SpoolScanner in,
            long start,
            long end,
            Map<String, String> inherited,
            OutputSettings output,
            @Nullable Failure fault) {
        this.fault = fault;
        this.in = in;
        this.start = start;
        this.end = end;
        this.inherited = inherited;
        this.output = output;
    }

    /** Why the element could not be written as its rows ask, or null if it was. Only its values can then be used. */
    public @Nullable Failure fault() {
        return fault;
    }

    static StartTag tag(String text) {
        StartTag tag = StartTag.parse(text);
        if (tag == null) {
            throw Failure.data(
                    "The tag " + Failure.quote(text) + " of the result cannot be read. Leave allowMalformedXml out.");
        }
        return tag;
    }

    /**
     * Returns the element as a document of its own, with the root's namespace declarations copied onto it. The stream
     * stays readable after the result is closed.
     */
    public SpoolStream document() {
        Spool compact = new Spool(output.folder());
        long from = start;
        if (!inherited.isEmpty()) {
            in.moveTo(start);
            in.next();
            StartTag own = tag(in.token());
            from += 1 + own.name().getBytes(UTF_8).length;
            in.copy(start, from, compact);
            inherited.forEach((name, uri) -> {
                if (!own.attributes().containsKey(name)) {
                    compact.write((" " + name + "=\"" + uri + "\"").getBytes(UTF_8));
                }
            });
        }
        in.copy(from, end, compact);
        Spool finished = OutputFormatter.format(compact, output);
        if (!finished.equals(compact)) {
            compact.discard();
        }
        return finished.open();
    }

    /**
     * Looks up a value for each name: that of an attribute, or else the text of the first such child that has no child
     * elements. An exact match is preferred to a name that differs in letter case, prefix or encoding. The value of a
     * nil child is null.
     */
    public Map<String, @Nullable Object> values(Set<String> names) {
        Map<String, @Nullable Object> exact = new HashMap<>();
        Map<String, @Nullable Object> alike = new HashMap<>();
        BiConsumer<String, Supplier<@Nullable String>> offer = (node, value) -> {
            for (String name : names) {
                String local = node.substring(node.indexOf(':') + 1);
                Map<String, @Nullable Object> found = node.equals(name) ? exact : alike;
                if ((local.equalsIgnoreCase(name) || local.equalsIgnoreCase(XmlNames.encode(name)))
                        && !found.containsKey(name)) {
                    found.put(name, value.get());
                }
            }
        };
        in.moveTo(start);
        boolean hasContent = in.next() == MarkupToken.START;
        tag(in.token()).attributes().forEach((name, value) -> {
            if (!XmlNames.isDeclaration(name)) {
                offer.accept(name, () -> Markup.unescape(value));
            }
        });
        for (MarkupToken token;
                hasContent
                        && exact.size() < names.size()
                        && (token = in.next()) != MarkupToken.END
                        && token != MarkupToken.FINISHED; ) {
            if (token == MarkupToken.START || token == MarkupToken.EMPTY) {
                StartTag child = tag(in.token());
                long from = in.start();
                if (token == MarkupToken.EMPTY || !in.skipElement()) {
                    boolean nil = "true".equals(child.attributes().get("xsi:nil"));
                    offer.accept(child.name(), () -> nil ? null : Markup.text(in.text(from, in.end())));
                }
            }
        }
        alike.putAll(exact);
        return alike;
    }
}
