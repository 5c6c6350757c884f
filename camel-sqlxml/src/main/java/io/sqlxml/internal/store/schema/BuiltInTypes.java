package io.sqlxml.internal.store.schema;

import io.sqlxml.internal.store.tree.TypeAnnotation;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import javax.xml.XMLConstants;
import org.w3c.dom.TypeInfo;

/** Finds the built-in type of XML Schema from which a type of the JDK's validator derives. Thread-safe. */
final class BuiltInTypes {
    /** The atomic types whose values are exact or double-precision numbers. Each stands before its base type. */
    static final List<String> NUMBERS = names("byte short int long unsignedByte unsignedShort unsignedInt unsignedLong"
            + " positiveInteger nonNegativeInteger negativeInteger nonPositiveInteger integer decimal double");

    /** The types of text whose white space is normalised. Each stands before its base type. */
    static final List<String> TOKENS =
            names("ID IDREF ENTITY NCName Name NMTOKEN language token normalizedString anyURI");

    private static final List<String> ATOMIC = Stream.of(
                    NUMBERS,
                    TOKENS,
                    names("string boolean float date dateTime time duration gYearMonth gYear gMonthDay gDay gMonth"
                            + " hexBinary base64Binary QName"))
            .flatMap(List::stream)
            .toList();

    private final Declarations declarations;
    private final Map<TypeInfo, TypeAnnotation> known = Collections.synchronizedMap(new IdentityHashMap<>());

    BuiltInTypes(Declarations declarations) {
        this.declarations = declarations;
    }

    private static List<String> names(String names) {
        return List.of(names.split(" ", -1));
    }

    static boolean isBuiltIn(String local) {
        return ATOMIC.contains(local) || local.matches("NMTOKENS|IDREFS|ENTITIES");
    }

    TypeAnnotation annotation(TypeInfo type) {
        return known.computeIfAbsent(type, this::analyse);
    }

    private TypeAnnotation analyse(TypeInfo type) {
        boolean list = derives(type, "anySimpleType", TypeInfo.DERIVATION_LIST);
        int method = list ? TypeInfo.DERIVATION_LIST : TypeInfo.DERIVATION_RESTRICTION | TypeInfo.DERIVATION_EXTENSION;
        String builtIn = ATOMIC.stream()
                .filter(name -> derives(type, name, method))
                .findFirst()
                .orElse(null);
        return new TypeAnnotation(
                builtIn, list, false, null, type, declarations.bases(String.valueOf(type.getTypeName())));
    }

    private static boolean derives(TypeInfo type, String builtIn, int method) {
        return type.isDerivedFrom(XMLConstants.W3C_XML_SCHEMA_NS_URI, builtIn, method);
    }
}
