package io.sqlxml.internal.error;

/**
 * Checks that an optional dependency is on the class path before a class that needs it is loaded, so that the user is
 * told what to add instead of getting a NoClassDefFoundError.
 */
public final class OptionalLibrary {
    private OptionalLibrary() {}

    /** {@code requirement} opens the message, as in "The xml store needs Saxon-HE". */
    public static void require(String className, String requirement, String dependency) {
        try {
            Class.forName(className, false, OptionalLibrary.class.getClassLoader());
        } catch (ClassNotFoundException | LinkageError e) {
            throw Failure.definition(
                    requirement + ", which the class path lacks. Add the dependency " + dependency + ".");
        }
    }
}
