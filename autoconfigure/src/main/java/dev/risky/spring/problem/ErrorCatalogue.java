package dev.risky.spring.problem;

import dev.risky.Failure;
import dev.risky.spring.Internal;
import dev.risky.spring.MisuseException;
import dev.risky.spring.MisuseException.Misuse;
import dev.risky.spring.Names;
import dev.risky.spring.TypeHierarchy;
import dev.risky.spring.json.PlainMapping;
import dev.risky.spring.json.mapping.JsonMapping;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.springframework.core.ResolvableType;

/**
 * Holds the single description of each error variant. Responses, meters and OpenAPI all read this catalogue, so they
 * cannot disagree.
 */
@Internal
public final class ErrorCatalogue {

    private final ProblemMappings mappings;
    private final Supplier<JsonMapping> json;

    /**
     * The key is a class, an enum constant or a kind of Failure. A Failure's code is not a key, as codes are unbounded.
     */
    private final Map<Object, ErrorVariant> variants = new ConcurrentHashMap<>();

    private final Map<Class<?>, List<ErrorVariant>> byType = new ConcurrentHashMap<>();
    private final Map<Class<?>, ReachableVariants> reachableByType = new ConcurrentHashMap<>();
    private final Set<ErrorVariant> declared = ConcurrentHashMap.newKeySet();
    private final Set<String> foreseenCodes = ConcurrentHashMap.newKeySet();

    private final ErrorTypeValidator validator = new ErrorTypeValidator(this);

    ErrorCatalogue(List<ProblemMapping> mappings, Supplier<JsonMapping> json) {
        this.mappings = new ProblemMappings(mappings);
        this.json = json;
    }

    /** Creates a catalogue for use without an application context. It names each member as Java does. */
    public static ErrorCatalogue ofAnnotations() {
        return new ErrorCatalogue(List.of(), PlainMapping::new);
    }

    public ErrorVariant variantOf(Object error) {
        if (error instanceof Failure failure) {
            Failure.Kind kind = failure.kind();
            return failure.status() == kind.status() && failure.code().equals(kind.code())
                    ? variantByKey(kind)
                    : ofFailure(failure.code(), failure.status());
        }
        return variantByKey(error instanceof Enum<?> ? error : error.getClass());
    }

    /** Returns the code of the error. For a single error, this method allocates nothing. */
    public String codeOf(Object error) {
        Object lead = leadOf(error);
        return lead instanceof Failure failure
                ? failure.code()
                : variantOf(lead).code();
    }

    /**
     * Returns whether the error is a fault (a 5xx) as a method returned it. For an error that leaves the application,
     * ask the error reporter, because another service's 4xx leaves as a 502.
     */
    public boolean isFault(Object error) {
        return HttpStatuses.isFault(statusOf(leadOf(error)));
    }

    /**
     * Returns the individual errors in an error: the elements of a collection, the content of a transparent
     * {@code @From} variant, or else the error itself.
     */
    public List<Object> partsOf(Object given) {
        Object error = unwrapped(given);
        List<Object> parts = error instanceof Collection<?> several && isSeveral(error.getClass())
                ? several.stream()
                        .filter(Objects::nonNull)
                        .flatMap(element -> partsOf(element).stream())
                        .toList()
                : List.of();
        return parts.isEmpty() ? List.of(error) : parts;
    }

    /** Returns the individual error that decides the status and the code: the first with the highest status. */
    public Object leadOf(Object given) {
        Object error = unwrapped(given);
        return error instanceof Collection<?>
                ? partsOf(error).stream()
                        .reduce((lead, next) -> statusOf(next) > statusOf(lead) ? next : lead)
                        .orElseThrow()
                : error;
    }

    private Object unwrapped(Object error) {
        Object inner = error instanceof Failure || !variantOf(error).isTransparent() ? null : FromVariant.inside(error);
        return inner == null ? error : unwrapped(inner);
    }

    /** Returns the exception that caused an error, for logs and traces. */
    public Optional<Throwable> causeOf(Object error) {
        Object lead = leadOf(error);
        if (lead instanceof Failure failure) {
            return failure.cause();
        }
        Object inner = FromVariant.inside(lead);
        if (inner != null) {
            return causeOf(inner);
        }
        return lead instanceof Throwable thrown
                ? Optional.of(thrown)
                : variantOf(lead).accessors.cause(lead);
    }

    /** Returns the class of the individual errors of an error type, which for a collection is its element class. */
    public Class<?> partType(ResolvableType errorType) {
        return isSeveral(errorType.toClass())
                ? partType(errorType.asCollection().getGeneric(0))
                : errorType.toClass();
    }

    /** A collection class that has its own mapping counts as a single error. */
    private boolean isSeveral(Class<?> type) {
        return Collection.class.isAssignableFrom(type) && !variantByKey(type).isMapped();
    }

    private int statusOf(Object error) {
        return error instanceof Failure failure
                ? failure.status()
                : variantOf(error).status();
    }

    public ErrorTypeValidator validator() {
        return validator;
    }

    public ReachableVariants reachableVariantsOf(Class<?> errorType) {
        return reachableByType.computeIfAbsent(errorType, type -> new ReachableVariants(type, this));
    }

    /**
     * Returns every variant of an error type that is known in advance. An open type counts only if it has a mapping.
     */
    public List<ErrorVariant> variantsOf(Class<?> errorType) {
        return byType.computeIfAbsent(errorType, this::findVariants);
    }

    private List<ErrorVariant> findVariants(Class<?> errorType) {
        List<ErrorVariant> found = new ArrayList<>();
        for (Class<?> type : TypeHierarchy.of(errorType)) {
            if (type == Failure.class || type.isEnum()) {
                TypeHierarchy.constants(type.isEnum() ? type : Failure.Kind.class)
                        .forEach(key -> found.add(variantByKey(key)));
            } else if (!Modifier.isAbstract(type.getModifiers()) && !isUnprovable(type)) {
                found.add(variantByKey(type));
            }
        }
        return List.copyOf(found);
    }

    /**
     * Registers the variants of an error type that a method declares. Refuses a variant whose detail or headers cannot
     * be written.
     */
    public void declare(Class<?> errorType) {
        List<ErrorVariant> found = reachableVariantsOf(errorType).variants();
        List<Misuse> misuses = new ArrayList<>();
        for (ErrorVariant variant : found) {
            misuses.addAll(variant.unknownPlaceholders());
            misuses.addAll(variant.headers().misuses());
            foreseenCodes.add(variant.code());
        }
        if (!misuses.isEmpty()) {
            throw new MisuseException(misuses);
        }
        declared.addAll(found);
    }

    /** Returns the variants of all declared error types, sorted by code. */
    public List<ErrorVariant> declared() {
        return declared.stream()
                .sorted(Comparator.comparing(ErrorVariant::code).thenComparing(ErrorVariant::name))
                .toList();
    }

    /** Finds the mapped variant with this code, among the declared variants, those seen so far and Risky's own. */
    public Optional<ErrorVariant> find(String code) {
        return Stream.of(
                        declared().stream(),
                        variants.values().stream(),
                        HttpStatuses.all().map(this::variantOf))
                .flatMap(Function.identity())
                .filter(variant -> variant.isMapped() && variant.code().equals(code))
                .findFirst();
    }

    /** Returns whether the code is a declared code or one of Risky's own, and so belongs to a bounded set. */
    public boolean isForeseen(String code) {
        return foreseenCodes.contains(code) || HttpStatuses.isOwnCode(code);
    }

    /**
     * Returns whether the type is open and has no mapping. A final JDK type such as {@code String} counts as open,
     * because it has no variants and cannot be annotated.
     */
    boolean isUnprovable(Class<?> type) {
        boolean closed = type.isSealed()
                || type.isEnum()
                || (Modifier.isFinal(type.getModifiers()) && !type.getName().startsWith("java."));
        return !closed && mappings.of(type).isEmpty();
    }

    private ErrorVariant variantByKey(Object key) {
        ErrorVariant known = variants.get(key);
        return known != null ? known : variants.computeIfAbsent(key, this::describe);
    }

    private ErrorVariant describe(Object key) {
        if (key instanceof Failure.Kind kind) {
            return ofFailure(kind.code(), kind.status());
        }
        if (key instanceof Enum<?> constant) {
            return new ErrorVariant(
                    constant.getDeclaringClass(),
                    constant,
                    mappings.of(constant).orElse(null),
                    json);
        }
        Class<?> type = (Class<?>) key;
        return new ErrorVariant(type, null, mappings.of(type).orElse(null), json);
    }

    private ErrorVariant ofFailure(String code, int status) {
        ProblemMapping mapping =
                ProblemMapping.of(Failure.class, status).withCode(code).withTitle(Names.words(code));
        return new ErrorVariant(Failure.class, null, mapping, json);
    }
}
