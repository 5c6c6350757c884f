package io.sqlxml.internal.io;

import io.sqlxml.internal.error.Failure;

/** The limits on any input. Each has the name of the option that sets it. */
public record Limits(
        int maxDepth,
        int maxAttributes,
        int maxValueLength,
        int maxEntityExpansions,
        long maxInputBytes,
        long xqueryTimeout) {
    public static final Limits DEFAULT = new Limits(500, 10_000, 32 << 20, 100_000, 256L << 30, 30_000);

    /** The failure for exceeding a limit. {@code what} opens the message, as in "A value is longer than". */
    public static Failure exceeded(String what, String option, long limit) {
        return Failure.data(what + " " + option + "=" + limit + " allows. Raise that option if the input is sound.")
                .fatal();
    }

    public Failure tooManyAttributes() {
        return exceeded("An element has more attributes than", "maxAttributes", maxAttributes);
    }

    public Failure tooManyEntities() {
        return exceeded("The XML expands more entities than", "maxEntityExpansions", maxEntityExpansions);
    }

    /** Refuses a value of that many characters or bytes if it is too long. */
    public void checkValueLength(long length) {
        if (length > maxValueLength) {
            throw exceeded("A value is longer than", "maxValueLength", maxValueLength);
        }
    }
}
