package io.sqlxml.internal.xml;

/**
 * The options for reading a document.
 *
 * @param dtd the entities that a document may use without declaring them
 * @param replacesIllegalCharacters whether a character that XML forbids is read as U+FFFD
 */
public record ParseSettings(DtdEntities dtd, boolean replacesIllegalCharacters) {
    public static final ParseSettings DEFAULT = new ParseSettings(DtdEntities.NONE, false);
}
