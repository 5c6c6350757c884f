package io.sqlxml.internal.error;

import java.util.regex.Pattern;

/** Masks passwords in messages. Drivers repeat the JDBC URL when they cannot connect. */
public final class PasswordMasker {
    private static final Pattern PROPERTY = Pattern.compile("(?i)((?:password|pwd)\\w{0,2}=)(?:\\{[^}]*+}|[^&;\\s]++)");
    private static final Pattern USER_INFO = Pattern.compile("(//[^/:@\\s]++:)[^/@\\s]++(?=@)");

    private PasswordMasker() {}

    public static String mask(String text) {
        return USER_INFO.matcher(PROPERTY.matcher(text).replaceAll("$1***")).replaceAll("$1***");
    }
}
