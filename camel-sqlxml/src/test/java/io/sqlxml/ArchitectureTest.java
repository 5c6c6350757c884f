package io.sqlxml;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toList;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DatabaseMetaData;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.apache.camel.Component;
import org.apache.camel.Endpoint;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds the source to the layout that {@code src-docs/architecture.md} describes. */
class ArchitectureTest {
    private static final String INTERNAL = "io.sqlxml.internal.";

    /** Each may import only those after it. A name that ends in two dots includes its subpackages. */
    private static final List<String> LAYERS = List.of(
            "camel",
            "camel.operation",
            "camel.message",
            "explain",
            "load..",
            "store..",
            "view",
            "bcp",
            "forxml",
            "mapping",
            "tsql.run",
            "tsql.translate",
            "tsql.syntax",
            "write",
            "write.table",
            "write.reject",
            "write.plan",
            "write.buffer",
            "db..",
            "xml",
            "value",
            "io",
            "error");

    /** Users' H2 databases hold this name, so it is the one class outside the layers. */
    private static final String H2_TRIGGER = INTERNAL + "jdbc.store.H2NoteTrigger";

    private static final String DIALECTS = INTERNAL + "db.Dialects";
    private static final int MAX_FILES_IN_A_PACKAGE = 30;

    private static final JavaClasses SOURCE = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("io.sqlxml")
            .that(describe("are not package-info", type -> !type.getSimpleName().equals("package-info")));

    @Test
    void importsPointDown() {
        List<String> above = new ArrayList<>(List.of("io.sqlxml.boot", INTERNAL + "jdbc.."));
        for (String layer : LAYERS) {
            noClasses()
                    .that()
                    .resideInAPackage(INTERNAL + layer)
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(above.toArray(String[]::new))
                    .check(SOURCE);
            above.add(INTERNAL + layer);
        }
    }

    @Test
    void everyInternalPackageIsALayer() {
        classes()
                .that()
                .resideOutsideOfPackages("io.sqlxml", "io.sqlxml.boot")
                .and()
                .doNotHaveFullyQualifiedName(H2_TRIGGER)
                .should()
                .resideInAnyPackage(
                        LAYERS.stream().map(layer -> INTERNAL + layer).toArray(String[]::new))
                .check(SOURCE);
    }

    @Test
    void thePublicPackageHoldsOnlyTheApi() {
        classes()
                .that()
                .resideInAPackage("io.sqlxml")
                .and()
                .areTopLevelClasses()
                .should()
                .bePublic()
                .andShould()
                .haveNameMatching(".*(Component|Endpoint|Options|Constants|Exception|Listener|Configurer)")
                .check(SOURCE);
    }

    @Test
    void theEngineKnowsNeitherCamelNorTheApi() {
        noClasses()
                .that()
                .resideOutsideOfPackages("io.sqlxml", "io.sqlxml.boot", INTERNAL + "camel..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.apache.camel..", "io.sqlxml")
                .check(SOURCE);
    }

    @Test
    void noOperationIsGivenTheEndpoint() {
        noClasses()
                .that()
                .resideInAPackage(INTERNAL + ".")
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(SqlXmlEndpoint.class, SqlXmlComponent.class)
                .check(SOURCE);
        noClasses()
                .that()
                .haveNameMatching(".*Operation(Context)?(\\$.*)?")
                .should()
                .dependOnClassesThat()
                .areAssignableTo(Endpoint.class)
                .orShould()
                .dependOnClassesThat()
                .areAssignableTo(Component.class)
                .check(SOURCE);
    }

    /** The last value is the package of a database that builds on this one. It may not use the driver either. */
    @ParameterizedTest
    @CsvSource({
        "h2, H2, org.h2..,",
        "postgresql, Postgres, org.postgresql..,",
        "mariadb, MariaDb, org.mariadb.., mysql",
        "mysql, MySql, com.mysql..,",
        "sqlserver, SqlServer, com.microsoft..,"
    })
    void eachDatabaseIsOnePackage(String name, String classPrefix, String driver, String heir) {
        String home = INTERNAL + "db." + name;

        noClasses()
                .that()
                .resideOutsideOfPackage(home)
                .and()
                .doNotHaveFullyQualifiedName(H2_TRIGGER)
                .should()
                .dependOnClassesThat()
                .resideInAPackage(driver)
                .orShould()
                .haveSimpleNameStartingWith(classPrefix)
                .check(SOURCE);
        noClasses()
                .that()
                .resideOutsideOfPackages(home, heir == null ? home : INTERNAL + "db." + heir)
                .and()
                .doNotHaveFullyQualifiedName(DIALECTS)
                .should()
                .dependOnClassesThat()
                .resideInAPackage(home)
                .check(SOURCE);
    }

    @Test
    void nothingIsCompiledAgainstTheDriverThatIsUnderTheGpl() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .resideInAPackage("com.mysql..")
                .check(SOURCE);
    }

    @Test
    void theDatabaseIsPickedInOnePlace() {
        noClasses()
                .that()
                .doNotHaveFullyQualifiedName(DIALECTS)
                .should()
                .callMethod(DatabaseMetaData.class, "getDatabaseProductName")
                .check(SOURCE);
    }

    @Test
    void noPackageIsCrowded() {
        assertThat(namesBy(JavaClass::getPackageName, JavaClass::isTopLevelClass)
                        .values())
                .isNotEmpty()
                .allSatisfy(files -> assertThat(files).hasSizeLessThanOrEqualTo(MAX_FILES_IN_A_PACKAGE));
    }

    /** Nested classes count too. */
    @Test
    void noSimpleNameStandsTwice() {
        assertThat(namesBy(JavaClass::getSimpleName, type -> !type.isAnonymousClass())
                        .values())
                .isNotEmpty()
                .allSatisfy(namesakes -> assertThat(namesakes).hasSize(1));
    }

    @Test
    void thePageNamesOnlyClassesThatExist() throws IOException {
        Set<String> classes = new HashSet<>(Set.of("ArchitectureTest", "Engine", "Rig"));
        SOURCE.forEach(type -> classes.add(type.getSimpleName()));
        List<String> named = Pattern.compile("`([A-Z]\\w+)[`.]")
                .matcher(Files.readString(Path.of("..", "src-docs", "architecture.md")))
                .results()
                .map(match -> match.group(1))
                .toList();

        assertThat(named).isNotEmpty().isSubsetOf(classes);
    }

    private static Map<String, List<String>> namesBy(Function<JavaClass, String> key, Predicate<JavaClass> wanted) {
        return SOURCE.stream().filter(wanted).collect(groupingBy(key, mapping(JavaClass::getName, toList())));
    }
}
