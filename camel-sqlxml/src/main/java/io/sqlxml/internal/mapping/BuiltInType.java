package io.sqlxml.internal.mapping;

import io.sqlxml.internal.db.Identifiers;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The built-in types of XSD and XDR, grouped by how their values are converted. Each constant lists the XSD names and
 * then the XDR names that belong to it.
 */
public enum BuiltInType {
    /** Any text. It also stands for list and union types, and for a node that has no simple type. */
    STRING(
            "string normalizedString token language Name NCName ENTITY ENTITIES QName NOTATION anyURI duration"
                    + " gYear gYearMonth gMonth gMonthDay gDay anySimpleType anyAtomicType dayTimeDuration"
                    + " yearMonthDuration",
            "string"),
    BOOLEAN("boolean", "boolean"),
    /** Integers that fit 32 bits. */
    INT("int short byte unsignedShort unsignedByte", "int i1 i2 i4 ui1 ui2"),
    /** All other integers. */
    LONG(
            "integer long unsignedInt positiveInteger negativeInteger nonNegativeInteger" + " nonPositiveInteger",
            "i8 ui4"),
    /** Its upper half does not fit a signed 64-bit integer. */
    UNSIGNED_LONG("unsignedLong", "ui8"),
    DECIMAL("decimal", "number fixed.14.4"),
    DOUBLE("double float", "float r4 r8"),
    DATE("date", "date"),
    TIME("time", "time time.tz"),
    DATE_TIME("dateTime dateTimeStamp", "datetime datetime.tz"),
    BASE64_BINARY("base64Binary", "bin.base64"),
    HEX_BINARY("hexBinary", "bin.hex"),
    ID("ID", "id"),
    IDREF("IDREF", "idref"),
    IDREFS("IDREFS", "idrefs"),
    NMTOKEN("NMTOKEN", "nmtoken"),
    NMTOKENS("NMTOKENS", "nmtokens");

    private static final Map<String, BuiltInType> XSD = index(type -> type.xsdNames);
    private static final Map<String, BuiltInType> XDR = index(type -> type.xdrNames);

    private final String xsdNames;
    private final String xdrNames;

    BuiltInType(String xsdNames, String xdrNames) {
        this.xsdNames = xsdNames;
        this.xdrNames = xdrNames;
    }

    private static Map<String, BuiltInType> index(Function<BuiltInType, String> names) {
        Map<String, BuiltInType> index = new TreeMap<>();
        for (BuiltInType type : values()) {
            Identifiers.list(names.apply(type)).forEach(name -> index.put(name, type));
        }
        return index;
    }

    static @Nullable BuiltInType ofXsd(String localName) {
        return XSD.get(localName);
    }

    static Set<String> xsdNames() {
        return XSD.keySet();
    }

    static BuiltInType ofXdr(String name) {
        return XDR.getOrDefault(name.strip().toLowerCase(Locale.ROOT), STRING);
    }

    public boolean isNumeric() {
        return this == INT || this == LONG || this == UNSIGNED_LONG || this == DECIMAL || this == DOUBLE;
    }

    public boolean isBinary() {
        return this == BASE64_BINARY || this == HEX_BINARY;
    }

    /** Whether it is IDREFS or NMTOKENS, which hold several values separated by white space. */
    public boolean isList() {
        return this == IDREFS || this == NMTOKENS;
    }

    /** Whether it is ID, IDREF(S) or NMTOKEN(S). A view puts {@code sql:prefix} before the values of these types. */
    public boolean isToken() {
        return this == ID || this == IDREF || this == NMTOKEN || isList();
    }
}
