package dev.risky.spring.problem;

import dev.risky.Failure;
import dev.risky.spring.json.ErrorFormat;
import dev.risky.spring.json.JsonMapping;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.CollectionFactory;
import org.springframework.core.ResolvableType;
import org.springframework.util.StringUtils;

/** The stored form of errors, which {@code docs/json.md} specifies. What it writes must stay readable for good. */
final class StoredErrors implements ErrorFormat {
    private static final String CODE = "code";

    private final ErrorCatalogue catalogue;
    private final Supplier<JsonMapping> json;

    StoredErrors(ErrorCatalogue catalogue, Supplier<JsonMapping> json) {
        this.catalogue = catalogue;
        this.json = json;
    }

    @Override
    public @Nullable Object toTree(Object error, ResolvableType declared) {
        if (error instanceof Failure failure) {
            return StoredFailure.toTree(failure);
        }
        if (error instanceof Collection<?> errors) {
            return errors.stream().map(one -> element(one, declared)).toList();
        }
        if (error instanceof Object[] errors) {
            return Arrays.stream(errors).map(one -> element(one, declared)).toList();
        }
        if (error instanceof Optional<?> perhaps) {
            return element(perhaps.orElse(null), declared);
        }
        if (error instanceof Map<?, ?> errors) {
            Map<String, @Nullable Object> tree = new LinkedHashMap<>();
            errors.forEach((key, one) -> tree.put(String.valueOf(json.get().tree(key)), element(one, declared)));
            return tree;
        }
        return variantToTree(error, declared);
    }

    private @Nullable Object element(@Nullable Object one, ResolvableType container) {
        return one == null ? null : toTree(one, ErrorFormat.elementOf(container));
    }

    private @Nullable Object variantToTree(Object error, ResolvableType declared) {
        ErrorVariant variant = catalogue.variantOf(error);
        if (!variant.isMapped() && !(error instanceof Enum<?>) && !isSealedVariant(error.getClass())) {
            return error instanceof Throwable
                    ? Map.of(CODE, Failure.Kind.UNEXPECTED.code())
                    : json.get().tree(error);
        }
        // Refuses a code that two variants share now, while the error still exists.
        catalogue.variantWithCode(declared.toClass(), variant.code());
        Map<String, @Nullable Object> parts = variant.parts(error);
        if (parts.containsKey(CODE)) {
            throw new IllegalArgumentException("The component 'code' of " + variant.name()
                    + " would overwrite the code that names it. Rename it, in Java or with @JsonProperty.");
        }
        Map<String, @Nullable Object> tree = new LinkedHashMap<>();
        tree.put(CODE, variant.code());
        tree.putAll(parts);
        return tree;
    }

    @Override
    public Object fromTree(@Nullable Object tree, ResolvableType declared) {
        Class<?> type = declared.toClass();
        if (tree == null) {
            throw new IllegalArgumentException("An error is never null, but this one is.");
        }
        if (type == Failure.class) {
            return StoredFailure.fromTree(tree);
        }
        if (Collection.class.isAssignableFrom(type) && tree instanceof List<?> elements) {
            ResolvableType element = ErrorFormat.elementOf(declared);
            Collection<Object> errors = CollectionFactory.createCollection(type, element.resolve(), elements.size());
            elements.forEach(one -> errors.add(one == null ? null : fromTree(one, element)));
            return errors;
        }
        if (type.isSealed() || type.isEnum() || Throwable.class.isAssignableFrom(type)) {
            return variant(tree, declared);
        }
        boolean isCoded = tree instanceof Map<?, ?> members
                && members.containsKey(CODE)
                && (isSealedVariant(type) || catalogue.variantsOf(type).stream().anyMatch(ErrorVariant::isMapped));
        return isCoded ? variant(tree, declared) : json.get().convert(tree, declared);
    }

    private Object variant(Object tree, ResolvableType declared) {
        Class<?> type = declared.toClass();
        if (!(tree instanceof Map<?, ?> members && members.get(CODE) instanceof String code)) {
            throw new IllegalArgumentException(
                    "A " + type.getName() + " is an object with a \"code\", but this has none.");
        }
        return catalogue
                .variantWithCode(type, code)
                .orElseThrow(() -> unknownCode(type, code))
                .rebuild(members, declared);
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

    private static boolean isSealedVariant(Class<?> type) {
        return !type.getName().startsWith("java.")
                && (type.isSealed()
                        || Stream.concat(Stream.ofNullable(type.getSuperclass()), Arrays.stream(type.getInterfaces()))
                                .anyMatch(StoredErrors::isSealedVariant));
    }
}
