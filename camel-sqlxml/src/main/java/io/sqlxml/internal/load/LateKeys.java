package io.sqlxml.internal.load;

import io.sqlxml.internal.error.Failure;
import java.util.Arrays;

/** What becomes of rows that end before the key which they inherit has arrived. */
public enum LateKeys {
    RESOLVE,
    NULL,
    FAIL;

    public static LateKeys named(String name) {
        return Arrays.stream(values())
                .filter(mode -> mode.name().equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() ->
                        Failure.definition("The option lateKeys cannot be " + name + ". Give resolve, null or fail."));
    }
}
