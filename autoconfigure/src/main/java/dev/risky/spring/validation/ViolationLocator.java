package dev.risky.spring.validation;

import dev.risky.spring.Internal;
import dev.risky.spring.TypeHierarchy;
import dev.risky.spring.json.ApplicationJson;
import dev.risky.spring.json.mapping.JsonName;
import dev.risky.spring.validation.ViolationPaths.Step;
import java.lang.annotation.Annotation;
import java.lang.reflect.Field;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.http.HttpEntity;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.StringUtils;
import org.springframework.web.bind.annotation.CookieValue;
import org.springframework.web.bind.annotation.MatrixVariable;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RequestPart;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.util.UriUtils;

/** Finds where a violation is in the request, using the names that the client sent. */
@Internal
public record ViolationLocator(ApplicationJson json) {

    private static final String PARAMETER_MARK = "?";
    private static final String POINTER_MARK = "#";
    private static final List<Class<? extends Annotation>> NAMED_VALUES = List.of(
            RequestParam.class,
            PathVariable.class,
            RequestHeader.class,
            CookieValue.class,
            MatrixVariable.class,
            RequestPart.class);

    /** Returns the path for a violation that is known to be in a query, path or header value. */
    public static String parameter(String name) {
        return PARAMETER_MARK + name;
    }

    /** Returns an RFC 6901 pointer in its URI fragment form. {@link #locate} leaves such a path unchanged. */
    public static String pointer(List<String> jsonPath) {
        return jsonPath.stream()
                .map(name -> "/"
                        + UriUtils.encodeFragment(name.replace("~", "~0").replace("/", "~1"), StandardCharsets.UTF_8))
                .collect(Collectors.joining("", POINTER_MARK, ""));
    }

    public static boolean isBody(MethodParameter parameter) {
        return parameter.hasParameterAnnotation(RequestBody.class)
                || HttpEntity.class.isAssignableFrom(parameter.getParameterType());
    }

    /** Returns the name under which a client sends a handler's parameter. */
    public static String sentName(MethodParameter parameter) {
        MergedAnnotations annotations = MergedAnnotations.from(parameter.getParameterAnnotations());
        return NAMED_VALUES.stream()
                .map(annotations::get)
                .filter(MergedAnnotation::isPresent)
                .map(annotation -> annotation.getString("name"))
                .filter(StringUtils::hasText)
                .findFirst()
                .orElseGet(() -> parameter.getParameter().getName());
    }

    /**
     * Returns the member that locates a violation in an entry of {@code errors}, which is {@code pointer} or
     * {@code parameter}.
     *
     * @param isParameter tests whether the request has a parameter with a given name
     */
    public Map<String, String> locate(String path, @Nullable HandlerMethod handler, Predicate<String> isParameter) {
        if (path.startsWith(PARAMETER_MARK)) {
            return Map.of("parameter", path.substring(PARAMETER_MARK.length()));
        }
        if (path.startsWith(POINTER_MARK)) {
            return Map.of("pointer", path);
        }

        List<MethodParameter> parameters = handler == null ? List.of() : List.of(handler.getMethodParameters());
        ResolvableType body = parameters.stream()
                .filter(parameter -> isBody(parameter) || parameter.hasParameterAnnotation(RequestPart.class))
                .findFirst()
                .map(ResolvableType::forMethodParameter)
                .map(ViolationLocator::content)
                .orElse(ResolvableType.NONE);
        List<Step> steps = ViolationPaths.parse(path);
        // A violation from a service starts with the name of the service's parameter, which the handler's parameter
        // may share.
        if (!steps.isEmpty() && property(body, steps.get(0).name()).isEmpty()) {
            for (MethodParameter parameter : parameters) {
                if (parameter.getParameter().getName().equals(steps.get(0).name())) {
                    return isBody(parameter)
                            ? inBody(body, steps.subList(1, steps.size()))
                            : Map.of("parameter", sentName(parameter));
                }
            }
        }
        boolean isSent = body.resolve() == null
                && !steps.isEmpty()
                && isParameter.test(steps.get(0).name());
        return isSent ? Map.of("parameter", steps.get(0).name()) : inBody(body, steps);
    }

    private Map<String, String> inBody(ResolvableType body, List<Step> steps) {
        List<String> names = new ArrayList<>();
        ResolvableType type = body;
        for (Step step : steps) {
            if (!step.isElement()) {
                Property property = property(type, step.name()).orElse(new Property(step.name(), ResolvableType.NONE));
                if (!property.jsonName().isEmpty()) {
                    names.add(property.jsonName());
                }
                type = content(property.type());
            } else if (step.name().isEmpty() && type.asMap().resolve() == null) {
                // An element of a set has no index, so the pointer ends at the set.
                break;
            } else {
                names.add(step.name());
                type = content(element(type));
            }
        }
        return Map.of("pointer", pointer(names));
    }

    private record Property(String jsonName, ResolvableType type) {}

    private Optional<Property> property(ResolvableType owner, String name) {
        for (Class<?> type : withSubtypes(owner.toClass())) {
            Field field = type.getName().startsWith("java.") ? null : ReflectionUtils.findField(type, name);
            if (field != null) {
                JsonName renamed = json.mapping().reading().names(type).get(name);
                ResolvableType declaring = type == owner.toClass() ? owner : ResolvableType.forClass(type);
                return Optional.of(new Property(
                        renamed == null ? name : renamed.name(), ResolvableType.forField(field, declaring)));
            }
        }
        return Optional.empty();
    }

    /** Includes the subtypes, because a polymorphic body has properties that its declared type lacks. */
    private static List<Class<?>> withSubtypes(Class<?> type) {
        MergedAnnotation<?> listed = MergedAnnotations.from(type).get("com.fasterxml.jackson.annotation.JsonSubTypes");
        List<Class<?>> types = new ArrayList<>(TypeHierarchy.of(type));
        for (Annotation subtype : listed.getValue("value", Annotation[].class).orElse(new Annotation[0])) {
            types.add(MergedAnnotation.from(subtype).getClass("value"));
        }
        return types;
    }

    private static ResolvableType element(ResolvableType container) {
        if (container.isArray()) {
            return container.getComponentType();
        }
        return container.asMap().resolve() != null
                ? container.asMap().getGeneric(1)
                : container.as(Iterable.class).getGeneric(0);
    }

    /** Removes the wrapper types that do not appear in JSON. */
    private static ResolvableType content(ResolvableType type) {
        boolean isWrapper = type.toClass() == Optional.class
                || HttpEntity.class.isAssignableFrom(type.toClass())
                || type.toClass().getName().matches("reactor\\.core\\.publisher\\.(Mono|Flux)");
        return isWrapper ? content(type.getGeneric(0)) : type;
    }
}
