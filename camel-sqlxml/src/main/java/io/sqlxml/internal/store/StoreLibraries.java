package io.sqlxml.internal.store;

import io.sqlxml.internal.error.OptionalLibrary;
import java.util.List;

/** The optional dependencies of the xml store. */
public final class StoreLibraries {
    private StoreLibraries() {}

    public static void requireSaxon() {
        OptionalLibrary.require(
                "net.sf.saxon.Configuration", "The xml store needs Saxon-HE", "net.sf.saxon:Saxon-HE:12.9");
    }

    public static void requireLucene() {
        for (String name :
                List.of("org.apache.lucene.analysis.Tokenizer", "org.tartarus.snowball.ext.EnglishStemmer")) {
            OptionalLibrary.require(
                    name,
                    "A full-text index needs Lucene's analyzers",
                    "org.apache.lucene:lucene-analysis-common:9.12.3");
        }
    }
}
