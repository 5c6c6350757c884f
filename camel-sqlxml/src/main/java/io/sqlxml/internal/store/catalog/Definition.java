package io.sqlxml.internal.store.catalog;

/**
 * One definition. A part that its kind does not use is empty.
 *
 * @param id unique in the schema; the objects that it needs are named {@code sqlxml_ID_...}
 * @param table in the catalogue's spelling, as {@code column} is
 */
public record Definition(int id, DefinitionKind kind, String table, String column, String name, String detail) {
    /** The kinds of definition. Their names are stored. */
    public enum DefinitionKind {
        /** The text of one CREATE or ADD, as the detail, of the collection that it names. */
        SCHEMA,
        /** An xml column. If it is typed, the name is its collection and the detail DOCUMENT or CONTENT. */
        COLUMN,
        /** The trigger and the notes of a table with derived data. */
        NOTES,
        PRIMARY,
        /** The detail is PATH, VALUE or PROPERTY. */
        SECONDARY,
        FULLTEXT,
        /** The name is the promoted column, and the detail the call of the method. */
        PROMOTED,
        /** The detail is the condition. */
        CHECK,
        /** The name is the property table, and the detail the statement from NODES on. */
        PROPERTY;

        /** Whether it keeps data that has to follow the XML. */
        public boolean isDerived() {
            return this == PRIMARY || this == FULLTEXT || this == PROMOTED || this == PROPERTY;
        }
    }

    public boolean is(DefinitionKind wanted) {
        return kind == wanted;
    }

    /** The unquoted name of one of its objects. */
    public String objectName(String suffix) {
        return "sqlxml_" + id + "_" + suffix;
    }
}
