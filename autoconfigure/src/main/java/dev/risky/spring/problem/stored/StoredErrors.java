package dev.risky.spring.problem.stored;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.spring.TypeHierarchy;
import dev.risky.spring.json.ApplicationJson;
import dev.risky.spring.json.mapping.ErrorFormat;
import dev.risky.spring.json.mapping.JsonReading;
import dev.risky.spring.json.mapping.JsonWriting;
import dev.risky.spring.problem.BodyFaultLog;
import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.problem.ErrorTypeValidator;
import dev.risky.spring.problem.ErrorVariant;
import dev.risky.spring.problem.ReachableVariant;
import java.lang.reflect.Modifier;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;
import org.springframework.util.StringUtils;
import org.springframework.util.function.SingletonSupplier;

/**
 * Writes and reads the stored form of errors, which {@code docs/json.md} specifies. Every later release must be able to
 * read what this class writes.
 */
final class StoredErrors implements ErrorFormat {

    static final String CODE = "code";

    /** Names the variant of a sealed value whose own {@code code} member could be mistaken for a variant's code. */
    private static final String SPARE_CODE = "@code";

    private static final String TYPE_ID = "@error";
    private static final String TYPED_VALUE = "value";
    private static final Set<Class<?>> KNOWN_BY_THEIR_JSON = Set.of(String.class, Boolean.class, Integer.class);

    private final ErrorCatalogue catalogue;
    private final ApplicationJson applicationJson;
    private final ErrorsInResponses responses;
    private final SingletonSupplier<BodyFaultLog> faultLog;

    StoredErrors(
            ErrorCatalogue riskyErrorCatalogue,
            ApplicationJson riskyApplicationJson,
            ObjectProvider<BodyFaultLog> faultLog) {
        this.faultLog = SingletonSupplier.of(faultLog::getIfAvailable);
        this.catalogue = riskyErrorCatalogue;
        this.applicationJson = riskyApplicationJson;
        this.responses = new ErrorsInResponses(catalogue, this);
    }

    @Override
    public @Nullable Object toTree(Object error, ResolvableType declared, JsonWriting json) {
        return typed(untyped(error, declared, json), error, declared, json);
    }

    @Override
    public @Nullable Object toResponseTree(Object error, ResolvableType declared, JsonWriting json) {
        return responses.toTree(error, declared, json);
    }

    @Override
    public @Nullable Object errToResponseTree(Result.Err<?, ?> err, ResolvableType declared, JsonWriting json) {
        Object tree = toResponseTree(err.error(), declared, json);
        BodyFaultLog log = faultLog.get();
        String errorId = log == null ? null : log.logInBody(err);
        if (errorId == null || !(tree instanceof Map<?, ?> members) || !members.containsKey(CODE)) {
            return tree;
        }
        Map<Object, @Nullable Object> withId = new LinkedHashMap<>(members);
        withId.put("errorId", errorId);
        return withId;
    }

    /** Wraps the tree in an object with the error's type id, if default typing is on and a reader needs the id. */
    static @Nullable Object typed(@Nullable Object tree, Object error, ResolvableType declared, JsonWriting json) {
        String id = isOpen(declared.toClass()) && !KNOWN_BY_THEIR_JSON.contains(error.getClass())
                ? json.typeId(error)
                : null;
        if (id == null) {
            return tree;
        }
        Map<String, @Nullable Object> typed = new LinkedHashMap<>(Map.of(TYPE_ID, id));
        typed.put(TYPED_VALUE, tree);
        return typed;
    }

    /** Returns whether the declared type gives a reader no known set of classes to choose from. */
    private static boolean isOpen(Class<?> type) {
        return type == Object.class
                || (Modifier.isAbstract(type.getModifiers())
                        && !type.isSealed()
                        && !type.isEnum()
                        && !ErrorFormat.isContainer(type));
    }

    private @Nullable Object untyped(Object error, ResolvableType declared, JsonWriting json) {
        if (error instanceof Failure failure) {
            return StoredFailure.toTree(failure);
        }
        if (!ErrorFormat.isContainer(error.getClass()) || ClassUtils.isPrimitiveArray(error.getClass())) {
            return variantToTree(error, declared, json);
        }
        return ErrorContainers.toTree(
                error,
                key -> String.valueOf(json.members(key)),
                element -> toTree(element, ErrorFormat.elementOf(declared), json));
    }

    /**
     * Returns whether a transparent {@code @From} variant is omitted from the JSON. It is omitted if the inner error's
     * code is enough to rebuild it, so that a variant can move to another layer without changing its JSON.
     */
    boolean isLeftOut(Object wrapper) {
        Object lead = catalogue.leadOf(wrapper);
        if (lead == wrapper || lead instanceof Throwable || !isCoded(lead)) {
            return false;
        }
        String code = catalogue.variantOf(lead).code();
        return Stream.concat(Stream.of(wrapper.getClass()), TypeHierarchy.sealedParents(wrapper.getClass()))
                .allMatch(type -> variantsWithCode(type, code).isEmpty()
                        && catalogue
                                .reachableVariantsOf(type)
                                .withCode(code)
                                .filter(reachable ->
                                        reachable.variant() == catalogue.variantOf(lead) && reachable.isPathOf(wrapper))
                                .isPresent());
    }

    private boolean isCoded(Object error) {
        return catalogue.variantOf(error).isMapped()
                || error instanceof Enum<?>
                || ErrorFormat.isSealedVariant(error.getClass());
    }

    @Nullable
    Object variantToTree(Object error, ResolvableType declared, JsonWriting json) {
        if (isLeftOut(error)) {
            return variantToTree(catalogue.leadOf(error), ResolvableType.NONE, json);
        }
        ErrorVariant variant = catalogue.variantOf(error);
        if (!isCoded(error)) {
            return error instanceof Throwable ? Map.of(CODE, Failure.Kind.UNEXPECTED.code()) : json.write(error, true);
        }
        // This call throws if two variants share the code. Failing on write is better than storing an unreadable error.
        variantWithCode(declared.toClass(), variant.code());
        if (!((variant.isWrittenAsCodeOnly() ? Map.of() : json.members(error)) instanceof Map<?, ?> members)) {
            throw new IllegalArgumentException("The mapper writes " + variant.name()
                    + " as no object, so it has no room for the code that names it. Remove its @JsonValue or shape.");
        }
        if (members.containsKey(CODE)) {
            throw new IllegalArgumentException("The component 'code' of " + variant.name()
                    + " would overwrite the code that names it. Rename it, in Java or with @JsonProperty.");
        }
        return coded(CODE, variant, members);
    }

    @Override
    public @Nullable Object withCode(Object value, @Nullable Object written) {
        ErrorVariant variant = catalogue.variantOf(value);
        if (!((variant.isWrittenAsCodeOnly() ? Map.of() : written) instanceof Map<?, ?> members)) {
            return written;
        }
        if (!members.containsKey(CODE)) {
            return coded(CODE, variant, members);
        }
        boolean isSiblingCode = members.get(CODE) instanceof String own
                && TypeHierarchy.sealedParents(variant.type())
                        .anyMatch(parent -> !variantsWithCode(parent, own).isEmpty());
        return isSiblingCode ? coded(SPARE_CODE, variant, members) : members;
    }

    private static Map<Object, @Nullable Object> coded(String key, ErrorVariant variant, Map<?, ?> members) {
        Map<Object, @Nullable Object> tree = new LinkedHashMap<>(Map.of(key, variant.code()));
        tree.putAll(members);
        tree.keySet().removeIf(name -> tree.get(name) == null && variant.isException(name));
        return tree;
    }

    /**
     * Reads a stored error. In the first stored format, the application's mapper wrote an error's members, whichever
     * mapper wrote the Result. So both mappers are tried with unknown properties rejected, and then both leniently.
     */
    @Override
    public Object fromTree(@Nullable Object tree, ResolvableType declared, JsonReading json) {
        Function<JsonReading, Result<Object, Exception>> read =
                reading -> Result.attempt(() -> partFromTree(tree, declared, reading));
        return read.apply(json.strict())
                .orElse(unknown ->
                        read.apply(applicationJson.mapping().reading().strict()))
                .orElse(unknown -> read.apply(json))
                .orElse(mismatch ->
                        read.apply(applicationJson.mapping().reading()).mapErr(second -> mismatch))
                .orElseThrow(mismatch -> mismatch instanceof RuntimeException unchecked
                        ? unchecked
                        : new IllegalArgumentException(mismatch));
    }

    @Override
    public Object partFromTree(@Nullable Object tree, ResolvableType declared, JsonReading json) {
        Class<?> type = declared.toClass();
        if (tree == null) {
            throw new IllegalArgumentException("An error is never null, but this one is.");
        }
        if (tree instanceof Map<?, ?> typed
                && typed.size() == 2
                && typed.get(TYPE_ID) instanceof String id
                && typed.containsKey(TYPED_VALUE)) {
            return partFromTree(typed.get(TYPED_VALUE), isOpen(type) ? named(id, type, json) : declared, json);
        }
        if (type == Failure.class) {
            return StoredFailure.fromTree(tree);
        }
        if (ErrorContainers.canRead(tree, type)) {
            return ErrorContainers.fromTree(
                    tree,
                    declared,
                    applicationJson.mapping().reading()::convert,
                    element -> partFromTree(element, ErrorFormat.elementOf(declared), json));
        }
        boolean isCoded = tree instanceof Map<?, ?> members
                && members.containsKey(CODE)
                && (ErrorFormat.isSealedVariant(type)
                        || catalogue.reachableVariantsOf(type).variants().stream()
                                .anyMatch(ErrorVariant::isMapped));
        return isCoded || type.isSealed() || type.isEnum() || Throwable.class.isAssignableFrom(type)
                ? variant(tree, declared, json)
                : (type == Object.class ? applicationJson.mapping().reading() : json).convert(tree, declared);
    }

    private static ResolvableType named(String id, Class<?> declared, JsonReading json) {
        Class<?> type = json.typeOf(id);
        if (type == null || !declared.isAssignableFrom(type)) {
            throw new IllegalArgumentException("This error was written with default typing, and this mapper finds no "
                    + declared.getName() + " by its id.");
        }
        return ResolvableType.forClass(ErrorContainers.buildable(type));
    }

    private Object variant(Object tree, ResolvableType declared, JsonReading json) {
        Class<?> type = declared.toClass();
        Map<?, ?> members = tree instanceof Map<?, ?> object ? new LinkedHashMap<>(object) : new LinkedHashMap<>();
        if (!(members.remove(members.containsKey(SPARE_CODE) ? SPARE_CODE : CODE) instanceof String code)) {
            throw new IllegalArgumentException(
                    "A " + type.getName() + " is an object with a \"code\", but this has none.");
        }
        ReachableVariant reachable = variantWithCode(type, code)
                .map(own -> new ReachableVariant(own, List.of()))
                .or(() -> catalogue.reachableVariantsOf(type).withCode(code))
                .orElseThrow(() -> unknownCode(type, code));
        return reachable.wrap(reachable.rebuild(members, declared, json));
    }

    /**
     * Finds the variant of an error type that has this code. The code only selects among the type's own variants, so it
     * cannot name an arbitrary class.
     *
     * @throws IllegalArgumentException if two variants have the code
     */
    private Optional<ErrorVariant> variantWithCode(Class<?> errorType, String code) {
        return variantsWithCode(errorType, code).stream().reduce((first, second) -> {
            throw new IllegalArgumentException(
                    ErrorTypeValidator.sharedCode(first, second).toString());
        });
    }

    private List<ErrorVariant> variantsWithCode(Class<?> errorType, String code) {
        return catalogue.variantsOf(errorType).stream()
                .filter(variant -> variant.code().equals(code))
                .toList();
    }

    private IllegalArgumentException unknownCode(Class<?> type, String code) {
        if (Throwable.class.isAssignableFrom(type) && !type.isSealed()) {
            return new IllegalArgumentException("An exception is never stored, so no " + type.getName()
                    + " can be read. Turn it into a Failure or an error of your own with mapErr before writing.");
        }
        return new IllegalArgumentException("No variant of " + type.getName() + " has the code '"
                + StringUtils.truncate(code.replaceAll("\\p{Cntrl}", "?")) + "'. Its codes are "
                + catalogue.variantsOf(type).stream().map(ErrorVariant::code).toList()
                + ". A renamed variant keeps its old code with @Problem(code = ...).");
    }
}
