package io.sqlxml.internal.xml;

/** What becomes of a character that XML 1.0 does not allow. */
public enum IllegalCharacters {
    FAIL,
    /** A character reference, as SQL Server writes it and no XML 1.0 parser takes it. */
    REFERENCE,
    /** U+FFFD. */
    REPLACE
}
