package dev.risky.spring;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.InstanceofCheck;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.domain.ReferencedClassObject;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;
import org.springframework.beans.DirectFieldAccessor;
import org.springframework.boot.autoconfigure.AutoConfiguration;

class ArchitectureTest {

    private static final JavaClasses LIBRARY = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .withImportOption(location -> !location.contains("-tests.jar"))
            .importPackages("dev.risky");

    @Test
    void springPackagesHaveNoCycles() {
        slices().matching("dev.risky.(**)").should().beFreeOfCycles().check(LIBRARY);
    }

    @Test
    void eachLayerUsesOnlyThoseBelowIt() {
        List<List<String>> layers = List.of(
                List.of("diagnostics", "compat"),
                List.of("json", "problem", "validation"),
                List.of("report"),
                List.of("returns", "conversion", "tap"),
                List.of("plan"),
                List.of("aop", "transaction", "cache"),
                List.of("http", "entry"),
                List.of("web", "webflux", "graphql", "grpc", "listener", "ai", "rsocket"),
                List.of("client", "facade", "data"),
                List.of("metrics", "openapi", "actuate"));
        for (int layer = 1; layer < layers.size(); layer++) {
            noClasses()
                    .that()
                    .resideInAnyPackage(packages(layers.subList(0, layer)))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(packages(layers.subList(layer, layers.size())))
                    .check(LIBRARY);
        }
    }

    private static String[] packages(List<List<String>> layers) {
        return layers.stream()
                .flatMap(List::stream)
                .map(name -> "dev.risky.spring." + name + "..")
                .toArray(String[]::new);
    }

    @Test
    void eachClassOfOneJacksonHasATwinForTheOther() {
        assertThat(classNamesIn("dev.risky.spring.json.jackson2"))
                .isNotEmpty()
                .isEqualTo(classNamesIn("dev.risky.spring.json.jackson3"));
    }

    private static List<String> classNamesIn(String packageName) {
        return LIBRARY.getPackage(packageName).getClasses().stream()
                .filter(JavaClass::isTopLevelClass)
                .map(JavaClass::getSimpleName)
                .sorted()
                .toList();
    }

    @Test
    void onlyAWrapperAdapterAsksWhetherAValueIsAFuture() {
        assertThat(LIBRARY.stream()
                        .filter(type -> type.getPackageName().startsWith("dev.risky.spring"))
                        .filter(type -> Stream.concat(
                                        type.getInstanceofChecks().stream().map(InstanceofCheck::getRawType),
                                        type.getReferencedClassObjects().stream()
                                                .map(ReferencedClassObject::getRawType))
                                .anyMatch(asked -> asked.isAssignableTo(CompletionStage.class)
                                        || asked.isAssignableTo(Future.class)))
                        .map(JavaClass::getSimpleName))
                .containsExactlyInAnyOrder("FutureWrapperAdapter", "CompletionStageWrapperAdapter");
    }

    @Test
    void onlyCompatReadsForeignFieldsOrTheStack() {
        noClasses()
                .that()
                .resideOutsideOfPackage("dev.risky.spring.compat")
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(DirectFieldAccessor.class, StackWalker.class)
                .check(LIBRARY);
    }

    /** The classes in this list open members of the application's own classes. Any other member belongs in compat. */
    @Test
    void onlyTheseClassesOpenPrivateMembers() {
        assertThat(LIBRARY.stream()
                        .filter(type -> !type.getPackageName().equals("dev.risky.spring.compat"))
                        .filter(type -> type.getAccessesFromSelf().stream()
                                .anyMatch(access -> access.getName().matches("(make|set|trySet)Accessible")))
                        .map(type -> type.getName().replaceAll(".*[.]|[$].*", "")))
                .containsOnly(
                        "Conversion",
                        "ErrorAccessors",
                        "ErrorOrigins",
                        "FromVariant",
                        "KotlinTypes",
                        "PlainMapping",
                        "ResultScheduledAnnotationBeanPostProcessor",
                        "SafeValueFormatter",
                        "TargetInvokingMethodInterceptor");
    }

    @Test
    void theCoreNeedsOnlyTheJdkAndJSpecify() {
        classes()
                .that()
                .resideOutsideOfPackages("dev.risky.spring..", "dev.risky.checker")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(
                        "java..",
                        "org.jspecify..",
                        // Only for an annotation, which need not be there at run time.
                        "com.fasterxml.jackson.annotation",
                        "dev.risky",
                        "dev.risky.annotation",
                        "dev.risky.concurrent",
                        "dev.risky.process")
                .check(LIBRARY);
    }

    @Test
    void optionalLibrariesStayInTheirOwnPackages() {
        Map.of(
                        "io.micrometer.core..",
                        "metrics",
                        "org.springframework.cache..",
                        "cache",
                        "tools.jackson..",
                        "json.jackson3",
                        "org.springframework.ai..",
                        "ai",
                        "org.springframework.kafka..",
                        "listener.kafka",
                        "org.springframework.amqp..",
                        "listener.amqp",
                        "org.springframework.data..",
                        "data",
                        "graphql..",
                        "graphql",
                        "io.swagger..",
                        "openapi",
                        "org.springdoc..",
                        "openapi")
                .forEach((library, home) -> noClasses()
                        .that()
                        .resideOutsideOfPackage("dev.risky.spring." + home)
                        .should()
                        .dependOnClassesThat()
                        .resideInAPackage(library)
                        .check(LIBRARY));
        noClasses()
                .that()
                .resideOutsideOfPackage("dev.risky.spring.transaction")
                .and()
                .doNotHaveFullyQualifiedName("dev.risky.spring.listener.event.ResultTransactionalListenerMethodAdapter")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.springframework.transaction..")
                .check(LIBRARY);
        noClasses()
                .that()
                .resideOutsideOfPackages("dev.risky.spring.listener..", "dev.risky.spring.rsocket")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.springframework.messaging..")
                .check(LIBRARY);
        // Swagger describes types with Jackson 2 on both Boot lines.
        noClasses()
                .that()
                .resideOutsideOfPackages("dev.risky.spring.json.jackson2", "dev.risky.spring.openapi")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("com.fasterxml.jackson.databind..")
                .check(LIBRARY);
    }

    @Test
    void jmsAndIntegrationStayInTheirOwnPackages() {
        for (String library : List.of("jms", "integration")) {
            noClasses()
                    .that()
                    .resideOutsideOfPackage("dev.risky.spring.listener." + library)
                    .should()
                    .dependOnClassesThat()
                    .resideInAPackage("org.springframework." + library + "..")
                    .check(LIBRARY);
        }
    }

    /** {@code BuiltInFailures} reads a gRPC status in a nested class, which is loaded only for an exception of gRPC's. */
    @Test
    void feignAndGrpcStayInTheirOwnPackages() {
        noClasses()
                .that()
                .resideOutsideOfPackages("dev.risky.spring.client.feign", "dev.risky.spring.grpc")
                .and()
                .doNotHaveFullyQualifiedName("dev.risky.spring.problem.BuiltInFailures$Grpc")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("feign..", "io.grpc..", "com.google.protobuf..", "org.springframework.grpc..")
                .check(LIBRARY);
    }

    /** A logger that throws must not fail a call. The one exception reports at start-up. */
    @Test
    void codeThatRunsInACallLogsOnlyThroughSafeLog() {
        noClasses()
                .that()
                .haveNameNotMatching(".*\\.(SafeLog.*|UnsupportedUsageReporter)")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.apache.commons.logging..", "org.slf4j..", "java.util.logging..")
                .check(LIBRARY);
    }

    @Test
    void whatWebFluxUsesNeedsNoServlet() {
        noClasses()
                .that()
                .resideInAnyPackage(packages(List.of(
                        List.of("http", "webflux", "graphql", "validation", "report", "metrics", "openapi", "client"))))
                .should()
                .dependOnClassesThat()
                .resideInAPackage("jakarta.servlet..")
                .check(LIBRARY);
    }

    @Test
    void nothingNeedsKotlin() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("kotlin..", "kotlinx..")
                .check(LIBRARY);
    }

    @Test
    void everyPackageIsNullMarked() {
        assertThat(LIBRARY).allMatch(type -> type.getPackage().isAnnotatedWith(NullMarked.class));
    }

    @Test
    void theSpringApiIsJustThis() {
        assertThat(LIBRARY.stream()
                        .filter(type -> type.getPackageName().startsWith("dev.risky.spring") && type.isTopLevelClass())
                        .filter(type -> type.getModifiers().contains(JavaModifier.PUBLIC)
                                && !type.isAnnotatedWith(Internal.class))
                        .filter(type -> !type.isAnnotatedWith(AutoConfiguration.class))
                        .map(JavaClass::getSimpleName))
                .containsExactlyInAnyOrder(
                        "BeanValidation",
                        "Internal",
                        "FaultPredicate",
                        "PlainViews",
                        "ProblemCustomizer",
                        "ProblemFactory",
                        "ProblemMapping",
                        "ReactiveProblemCustomizer",
                        "ResultConverter",
                        "RiskyWebClients",
                        "RiskyClients",
                        "Transactions");
    }

    /** On Boot 4, this finds the calls that would only fail on some rare path. */
    @Test
    void everyMethodThatIsCalledExistsOnThisBootLine() {
        assertThat(
                        LIBRARY.stream()
                                .flatMap(type -> type.getMethodCallsFromSelf().stream())
                                .map(call -> call.getTarget())
                                .filter(
                                        target -> target.getOwner()
                                                .getPackageName()
                                                .matches(
                                                        "(org.springframework|org.hibernate|io.micrometer|org.springdoc|io.swagger|jakarta|reactor|graphql|feign|io.grpc|com.google).*")))
                .isNotEmpty()
                .filteredOn(target -> target.resolveMember()
                        .filter(member -> member.getRawReturnType().equals(target.getRawReturnType()))
                        .isEmpty())
                .isEmpty();
    }
}
