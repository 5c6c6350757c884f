package io.sqlxml;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    /** Each may import only those after it. */
    private static final List<String> LAYERS = List.of(
            "explain", "load", "store", "view", "bcp", "forxml", "mapping", "tsql", "jdbc", "xml", "value", "io",
            "error");

    private static final JavaClasses SOURCE = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("io.sqlxml");

    private static String layer(String name) {
        return "io.sqlxml.internal." + name + "..";
    }

    @Test
    void importsPointDown() {
        List<String> above = new ArrayList<>(List.of("io.sqlxml", "io.sqlxml.boot", "org.apache.camel.."));
        for (String name : LAYERS) {
            noClasses()
                    .that()
                    .resideInAPackage(layer(name))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(above.toArray(String[]::new))
                    .allowEmptyShould(true)
                    .check(SOURCE);
            above.add(layer(name));
        }
    }

    @Test
    void everyInternalPackageIsALayer() {
        classes()
                .that()
                .resideInAPackage("io.sqlxml.internal..")
                .should()
                .resideInAnyPackage(LAYERS.stream().map(ArchitectureTest::layer).toArray(String[]::new))
                .check(SOURCE);
    }

    @Test
    void onlyTheDialectsNameAVendor() {
        noClasses()
                .that()
                .resideOutsideOfPackage(layer("jdbc"))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.h2..", "org.postgresql..", "org.mariadb..", "com.microsoft..")
                .check(SOURCE);
    }

    @Test
    void thePublicPackageStaysSmall() {
        classes()
                .that()
                .resideInAPackage("io.sqlxml")
                .and()
                .arePublic()
                .should()
                .haveNameMatching(".*(Component|Endpoint|Options|Constants|Exception|Listener|Configurer)")
                .check(SOURCE);
    }
}
