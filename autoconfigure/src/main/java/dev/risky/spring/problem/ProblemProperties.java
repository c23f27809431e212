package dev.risky.spring.problem;

import dev.risky.spring.MisuseException;
import dev.risky.spring.TypeHierarchy;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.context.annotation.Lazy;
import org.springframework.util.ClassUtils;

/**
 * How errors are described.
 *
 * @param mappings Problems for types that cannot be annotated, by the full name of the class or enum constant.
 */
@Lazy
@ConfigurationProperties(ProblemProperties.PREFIX)
record ProblemProperties(@DefaultValue Map<String, Mapping> mappings) {

    static final String PREFIX = "risky.problem";
    static final ProblemProperties DEFAULTS = new ProblemProperties(Map.of());

    record Mapping(
            int status,
            @DefaultValue("") String code,
            @DefaultValue("") String title,
            @DefaultValue("") String detail,
            @DefaultValue("") String description) {}

    Stream<ProblemMapping> toMappings(@Nullable ClassLoader loader) {
        return mappings.entrySet().stream().map(entry -> {
            Mapping mapping = entry.getValue();
            return target(entry.getKey(), mapping.status(), loader)
                    .withCode(mapping.code())
                    .withTitle(mapping.title())
                    .withDetail(mapping.detail())
                    .withDescription(mapping.description());
        });
    }

    private static ProblemMapping target(String name, int status, @Nullable ClassLoader loader) {
        if (ClassUtils.isPresent(name, loader)) {
            return ProblemMapping.of(ClassUtils.resolveClassName(name, loader), status);
        }
        String owner = ClassUtils.getPackageName(name);
        return Stream.of(owner)
                .filter(type -> ClassUtils.isPresent(type, loader))
                .flatMap(type -> TypeHierarchy.constants(ClassUtils.resolveClassName(type, loader)).stream())
                .filter(constant -> name.equals(owner + "." + constant.name()))
                .map(constant -> ProblemMapping.of(constant, status))
                .findFirst()
                .orElseThrow(() -> new MisuseException(
                        "risky.problem.mappings names " + name + ", which is no class and no enum constant.",
                        "Write its full name in brackets, as in risky.problem.mappings[com.acme.Gone].status=410."));
    }
}
