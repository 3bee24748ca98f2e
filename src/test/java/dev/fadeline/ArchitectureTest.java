package dev.fadeline;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.fadeline");
    private static final List<String> TOP_DOWN = List.of(
            "cli",
            "control",
            "lab",
            "config",
            "emulator",
            "radio",
            "site",
            "channel",
            "fading",
            "lte",
            "iq",
            "plot",
            "dsp",
            "base");

    @Test
    void eachPackageUsesOnlyThoseBelowIt() {
        for (int k = 1; k < TOP_DOWN.size(); k++) {
            String[] above = Stream.concat(
                            Stream.of("dev.fadeline"),
                            TOP_DOWN.subList(0, k).stream().map(name -> "dev.fadeline." + name + ".."))
                    .toArray(String[]::new);
            noClasses()
                    .that()
                    .resideInAPackage("dev.fadeline." + TOP_DOWN.get(k) + "..")
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(above)
                    .allowEmptyShould(true)
                    .check(CLASSES);
        }
        assertThat(CLASSES.getPackage("dev.fadeline").getSubpackages())
                .allMatch(found -> TOP_DOWN.contains(found.getRelativeName()));
    }

    @ParameterizedTest
    @CsvSource({
        "com.sun.jna.., radio.uhd",
        "jdk.incubator.., dsp",
        "picocli.., cli",
        "org.zeromq.., radio.zmq",
        "io.javalin.., control",
        "org.locationtech.., site"
    })
    void aLibraryStaysInOnePackage(String library, String owner) {
        noClasses()
                .that()
                .resideOutsideOfPackage("dev.fadeline." + owner)
                .should()
                .dependOnClassesThat()
                .resideInAPackage(library)
                .check(CLASSES);
    }
}
