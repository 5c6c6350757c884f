package io.sqlxml.internal.forxml;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sqlxml.internal.error.Failure;
import io.sqlxml.internal.io.Limits;
import io.sqlxml.internal.io.TempFolder;
import io.sqlxml.internal.xml.IllegalCharacters;
import io.sqlxml.internal.xml.XmlNames;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/**
 * The endpoint options that control how an XML result is written. Any charset other than UTF-8 turns the XML
 * declaration on.
 *
 * @param root the name of an element to put around the whole result, or null for none
 * @param split whether the top-level elements are delivered one by one, so that one which cannot be written fails alone
 */
public record OutputSettings(
        @Nullable String root,
        boolean declaration,
        Charset charset,
        boolean indent,
        IllegalCharacters illegalCharacters,
        boolean allowMalformedXml,
        Limits limits,
        TempFolder folder,
        boolean split) {

    public OutputSettings {
        if (root != null && !XmlNames.isNcName(root)) {
            throw Failure.definition("The option root cannot be \"" + root + "\". Give an XML name without a prefix.");
        }
        if (!charset.canEncode() || !charset.newEncoder().canEncode("<?xml &#;:=\"'/![]->")) {
            throw Failure.definition("XML cannot be written in the charset " + charset + ". Choose another.");
        }
        declaration |= !charset.equals(UTF_8);
    }
}
