package io.sqlxml.compatibility;

import java.nio.file.Path;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Programs written against a release keep working. -Dupdate adds new interface to the listings. */
class ReleasedInterfaceTest {
    private static final Path FOLDER = Path.of("src", "test", "resources", "released");
    private static final boolean UPDATE = System.getProperty("update") != null;

    @Test
    void thePublicClassesAreAsListed() throws Exception {
        // A member stays usable when its override is removed and the class inherits it from a library.
        new Listing(FOLDER.resolve("classes.txt")).check(ClassFacts.own(), ClassFacts.withLibraries(), UPDATE);
    }

    @Test
    void theOperationsOptionsAndHeadersAreAsListed() throws Exception {
        new Listing(FOLDER.resolve("endpoints.txt")).check(EndpointFacts.all(), Set.of(), UPDATE);
    }
}
