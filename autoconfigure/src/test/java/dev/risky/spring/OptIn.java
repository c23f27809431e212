package dev.risky.spring;

import java.util.Map;
import java.util.regex.Pattern;
import org.springframework.boot.autoconfigure.AutoConfigurationImportFilter;
import org.springframework.boot.autoconfigure.AutoConfigurationMetadata;
import org.springframework.context.EnvironmentAware;
import org.springframework.core.env.Environment;

/** Keeps the heavy parts of the test class path out of a context, unless its {@code test.with} property names them. */
public final class OptIn implements AutoConfigurationImportFilter, EnvironmentAware {

    private static final Map<String, Pattern> PARTS = Map.ofEntries(
            part("security", "\\.security\\."),
            part("database", "\\.(jdbc|jpa|hibernate|sql|data)\\.(?!Risky)"),
            part("resilience4j", "resilience4j"),
            part("springdoc", "springdoc"),
            part("hateoas", "\\.hateoas\\.|SpringDocHateoas"),
            part("thymeleaf", "\\.thymeleaf\\."),
            part("r2dbc", "\\.r2dbc\\."),
            part("graphql", "\\.graphql\\."),
            part("rsocket", "\\.rsocket\\.|RSocket"),
            part("mcp", "springframework\\.ai\\."),
            part("jetty", "\\.jetty\\."),
            part("kafka", "\\.kafka\\."),
            part("rabbit", "\\.(amqp|rabbitmq)\\."),
            part("jms", "\\.(jms|artemis)\\."),
            part("integration", "\\.integration\\."),
            part("modulith", "\\.modulith\\."),
            part("batch", "\\.batch\\."),
            part("function", "\\.cloud\\.function\\."),
            part("cloud", "\\.cloud\\.(?!function)"),
            part("grpc", "\\.grpc\\.(?!Risky)"),
            part(
                    "actuator",
                    "\\.(actuate|micrometer|health)\\.(?!Risky)|Observation|Metrics(?<!RiskyMetrics)|Endpoint(?<!RiskyEndpoint)"));

    private String wanted = "";

    private static Map.Entry<String, Pattern> part(String name, String classes) {
        return Map.entry(name, Pattern.compile(classes));
    }

    @Override
    public void setEnvironment(Environment environment) {
        wanted = environment.getProperty("test.with", "");
    }

    @Override
    public boolean[] match(String[] classes, AutoConfigurationMetadata metadata) {
        boolean[] kept = new boolean[classes.length];
        for (int i = 0; i < classes.length; i++) {
            String name = classes[i];
            // Boot also asks about imported classes, and the listener and advice adapters are named after their
            // libraries.
            kept[i] = name != null && (name.matches("dev.risky.spring.(listener|aop)\\..*") || isWanted(name));
        }
        return kept;
    }

    private boolean isWanted(String name) {
        return PARTS.entrySet().stream()
                .allMatch(part -> wanted.contains(part.getKey())
                        || !part.getValue().matcher(name).find());
    }
}
