package io.sqlxml.internal.xml;

import com.ctc.wstx.io.WstxInputData;
import java.util.Locale;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;

/** Checks and encodes XML names. It follows the fourth edition of XML 1.0, whose names every parser accepts. */
public final class XmlNames {
    private XmlNames() {}

    /** Whether it is a name without a colon. */
    public static boolean isNcName(String name) {
        for (int i = 0; i < name.length(); i++) {
            if (!isAllowed(name.charAt(i), i == 0)) {
                return false;
            }
        }
        return !name.isEmpty();
    }

    /** Whether it is a name with at most one prefix. */
    public static boolean isQName(String name) {
        int colon = name.indexOf(':');
        return isNcName(name.substring(colon + 1)) && (colon < 0 || isNcName(name.substring(0, colon)));
    }

    /** The name as a document writes it: {@code prefix:local}, or the local name alone. */
    public static String qualified(@Nullable String prefix, String localName) {
        return prefix == null || prefix.isEmpty() ? localName : prefix + ":" + localName;
    }

    public static String qualified(QName name) {
        return qualified(name.getPrefix(), name.getLocalPart());
    }

    /** Whether an attribute of this name declares a namespace. */
    public static boolean isDeclaration(String name) {
        return name.equals("xmlns") || name.startsWith("xmlns:");
    }

    /**
     * Turns an SQL name into an XML name as SQL Server does, with {@code _xHHHH_} for each character that is not
     * allowed.
     */
    public static String encode(String name) {
        StringBuilder encoded = new StringBuilder();
        for (int i = 0; i < name.length(); i = name.offsetByCodePoints(i, 1)) {
            int c = name.codePointAt(i);
            if (c == ':' ? i > 0 : isAllowed(c, i == 0) && !name.startsWith("_x", i)) {
                encoded.append((char) c);
            } else {
                encoded.append(String.format(Locale.ROOT, c > 0xFFFF ? "_x%06X_" : "_x%04X_", c));
            }
        }
        return encoded.toString();
    }

    private static boolean isAllowed(int c, boolean first) {
        return c < Character.MIN_SURROGATE
                && (first
                        ? WstxInputData.isNameStartChar((char) c, true, false)
                        : WstxInputData.isNameChar((char) c, true, false));
    }
}
