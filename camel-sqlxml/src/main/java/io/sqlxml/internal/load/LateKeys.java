package io.sqlxml.internal.load;

import io.sqlxml.internal.error.Failure;
import java.util.Arrays;

/**
 * The values of the option {@code lateKeys}, which decides what happens when child rows come before their parent's key.
 * Those rows get the key when it arrives, or get NULL, or the record fails.
 */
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
