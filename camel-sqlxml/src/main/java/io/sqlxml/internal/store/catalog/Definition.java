package io.sqlxml.internal.store.catalog;

/**
 * One entry of the {@link DefinitionCatalog}, such as an xml column or an index. {@link DefinitionKind} says what
 * {@code name} and {@code detail} hold. A component that a kind does not use is the empty string.
 *
 * @param id unique in the schema; the database objects that implement the definition are named {@code sqlxml_ID_...}
 * @param table spelled as in the database catalog, as is {@code column}
 */
public record Definition(int id, DefinitionKind kind, String table, String column, String name, String detail) {
    /** The kinds of definition. The names of the constants are stored in the database, so they must not change. */
    public enum DefinitionKind {
        /** One CREATE or ALTER of an XML schema collection. The name is the collection, and the detail the XSD. */
        SCHEMA,
        /** An xml column. If it is typed, the name is its collection and the detail DOCUMENT or CONTENT. */
        COLUMN,
        /**
         * The change log and its trigger, which every table with derived data has. The detail is the version of the rules
         * by which that data was computed, or empty for the first.
         */
        NOTES,
        PRIMARY,
        /** A secondary XML index. The detail is PATH, VALUE or PROPERTY. */
        SECONDARY,
        FULLTEXT,
        /** A promoted column. The name is that column, and the detail the method call that computes it. */
        PROMOTED,
        /** A CHECK constraint that calls xml methods. The detail is its condition. */
        CHECK,
        /** A property table. The name is that table, and the detail its NODES and COLUMNS clauses. */
        PROPERTY;

        /** Whether it stores data that is computed from the XML, and so has to be updated when the XML changes. */
        public boolean isDerived() {
            return this == PRIMARY || this == FULLTEXT || this == PROMOTED || this == PROPERTY;
        }
    }

    public boolean is(DefinitionKind wanted) {
        return kind == wanted;
    }

    /** Returns the unquoted name of one of its tables, indexes or triggers, such as {@code sqlxml_7_nodes}. */
    public String objectName(String suffix) {
        return "sqlxml_" + id + "_" + suffix;
    }
}
