package io.sqlxml.internal.mapping;

import io.sqlxml.internal.db.Identifiers;
import io.sqlxml.internal.db.TableName;
import io.sqlxml.internal.error.Failure;
import java.util.List;
import org.w3c.dom.Element;

/**
 * An {@code sql:relationship} annotation, with its attributes as they are written. They are checked only when a node
 * uses the relationship, so that an error can name that node's path.
 */
record Relationship(
        String name, String parent, String parentKey, String child, String childKey, String inverse, boolean xdr) {

    static Relationship of(Element element) {
        boolean xdr = element.hasAttribute("foreign-relation") || element.hasAttribute("foreign-key");
        return new Relationship(
                element.getAttribute("name").strip(),
                element.getAttribute(xdr ? "key-relation" : "parent"),
                element.getAttribute(xdr ? "key" : "parent-key"),
                element.getAttribute(xdr ? "foreign-relation" : "child"),
                element.getAttribute(xdr ? "foreign-key" : "child-key"),
                element.getAttribute("inverse"),
                xdr);
    }

    TableName childTable() {
        return TableName.parse(required(child, xdr ? "foreign-relation" : "child"));
    }

    /** Checks the relationship, and returns it as a step from the given table to its child table. */
    RelationshipStep from(TableName outer) {
        TableName inner = childTable();
        List<String> outerKey = Identifiers.list(required(parentKey, xdr ? "key" : "parent-key"));
        List<String> innerKey = Identifiers.list(required(childKey, xdr ? "foreign-key" : "child-key"));
        if (outerKey.size() != innerKey.size() || outerKey.isEmpty()) {
            throw Failure.definition("The " + label() + " pairs the parent key " + outerKey + " with the child key "
                    + innerKey + ". Give both the same number of columns, with [ ] around a name with blanks.");
        }
        if (!parent.isBlank() && !TableName.parse(parent).key().equals(outer.key())) {
            throw Failure.definition("The " + label() + " has the parent " + parent + ", but here it starts from table "
                            + outer + ". The parent is the table of the outer node, or the child of the link before.")
                    .inTable(parent);
        }
        return new RelationshipStep(
                outer, outerKey, inner, innerKey, !inverse.isEmpty() && SqlAnnotations.parse("inverse", inverse));
    }

    String label() {
        return name.isEmpty() ? "inline relationship" : "relationship " + name;
    }

    private String required(String value, String attribute) {
        if (value.isBlank()) {
            throw Failure.definition("The " + label() + " has no " + attribute + ". Add it.");
        }
        return value;
    }
}
