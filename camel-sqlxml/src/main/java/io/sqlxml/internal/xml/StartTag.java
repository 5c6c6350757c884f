package io.sqlxml.internal.xml;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The name and attributes of a start tag. Nothing in it is checked or unescaped.
 *
 * @param attributes the values as they were written, by name and in order
 */
public record StartTag(String name, Map<String, String> attributes) {
    private static final Pattern NAME = Pattern.compile("<([^\\s/>]++)");
    private static final Pattern ATTRIBUTE = Pattern.compile("\\s*+([^\\s=/>]++)\\s*+=\\s*+(\"[^\"]*+\"|'[^']*+')");
    private static final Pattern CLOSE = Pattern.compile("\\s*+/?>");

    /** Returns null if the tag cannot be parsed. */
    public static @Nullable StartTag parse(String tag) {
        Matcher name = NAME.matcher(tag);
        if (!name.lookingAt()) {
            return null;
        }
        Map<String, String> attributes = new LinkedHashMap<>();
        Matcher attribute = ATTRIBUTE.matcher(tag);
        int at = name.end();
        while (attribute.region(at, tag.length()).lookingAt()) {
            at = attribute.end();
            attributes.put(attribute.group(1), tag.substring(attribute.start(2) + 1, at - 1));
        }
        return CLOSE.matcher(tag).region(at, tag.length()).matches() ? new StartTag(name.group(1), attributes) : null;
    }
}
