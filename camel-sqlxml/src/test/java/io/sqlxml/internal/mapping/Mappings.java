package io.sqlxml.internal.mapping;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Map;

/** Mappings from text, for tests. */
public final class Mappings {
    private Mappings() {}

    public static String xsd(String attributes, String body) {
        return "<xs:schema xmlns:xs='http://www.w3.org/2001/XMLSchema'"
                + " xmlns:sql='urn:schemas-microsoft-com:mapping-schema' " + attributes + ">" + body + "</xs:schema>";
    }

    public static Mapping ofXsd(String body) {
        return of(Map.of("mem:maps/main.xsd", xsd("", body)));
    }

    /** Reads {@code mem:maps/main.xsd} from among the files. */
    public static Mapping of(Map<String, String> files) {
        return Mapping.read("mem:maps/main.xsd", location -> {
            if (!files.containsKey(location)) {
                throw new IOException("No such file");
            }
            return new ByteArrayInputStream(files.get(location).getBytes(UTF_8));
        });
    }
}
