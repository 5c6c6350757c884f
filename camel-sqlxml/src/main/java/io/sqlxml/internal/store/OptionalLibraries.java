package io.sqlxml.internal.store;

import io.sqlxml.internal.error.Failure;
import java.util.List;

/**
 * Checks that an optional dependency is on the class path before a class that needs it is loaded, so that the user is
 * told what to add instead of getting a NoClassDefFoundError.
 */
public final class OptionalLibraries {
    private OptionalLibraries() {}

    public static void requireSaxon() {
        require("net.sf.saxon.Configuration", "The xml store needs Saxon-HE", "net.sf.saxon:Saxon-HE:12.9");
    }

    public static void requireLucene() {
        for (String name :
                List.of("org.apache.lucene.analysis.Tokenizer", "org.tartarus.snowball.ext.EnglishStemmer")) {
            require(
                    name,
                    "A full-text index needs Lucene's analyzers",
                    "org.apache.lucene:lucene-analysis-common:9.12.3");
        }
    }

    private static void require(String className, String requirement, String dependency) {
        try {
            Class.forName(className, false, OptionalLibraries.class.getClassLoader());
        } catch (ClassNotFoundException | LinkageError e) {
            throw Failure.definition(
                    requirement + ", which the class path lacks. Add the dependency " + dependency + ".");
        }
    }
}
