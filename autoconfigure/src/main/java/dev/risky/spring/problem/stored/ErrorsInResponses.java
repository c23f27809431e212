package dev.risky.spring.problem.stored;

import static java.util.Objects.requireNonNull;

import dev.risky.Failure;
import dev.risky.spring.RecordProperty;
import dev.risky.spring.SafeLog;
import dev.risky.spring.json.mapping.ErrorFormat;
import dev.risky.spring.json.mapping.JsonWriting;
import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.problem.ErrorVariant;
import dev.risky.spring.problem.FromVariant;
import dev.risky.spring.problem.HttpStatuses;
import dev.risky.spring.problem.RemoteErrors;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;

/**
 * Writes an error that is inside a response body. The JSON is the error's stored form, without anything that the
 * error's problem would hide.
 */
final class ErrorsInResponses {

    private static final SafeLog log = SafeLog.of(ErrorsInResponses.class);

    private final ErrorCatalogue catalogue;
    private final StoredErrors stored;
    private final Set<ErrorVariant> warnedOf = ConcurrentHashMap.newKeySet();

    ErrorsInResponses(ErrorCatalogue catalogue, StoredErrors stored) {
        this.catalogue = catalogue;
        this.stored = stored;
    }

    @Nullable
    Object toTree(Object error, ResolvableType declared, JsonWriting json) {
        if (error instanceof Failure) {
            return stored.toTree(RemoteErrors.masked(error), declared, json);
        }
        ErrorVariant variant = catalogue.variantOf(error);
        Object tree;
        if (variant.isMapped()) {
            tree = published(error, variant, declared, json);
        } else if (variant.isTransparent()) {
            tree = wrapper(error, variant, json);
        } else if (error instanceof Collection<?>) {
            tree = ErrorContainers.toTree(
                    error, String::valueOf, element -> toTree(element, ErrorFormat.elementOf(declared), json));
        } else {
            return opaque(variant);
        }
        return StoredErrors.typed(tree, error, declared, json);
    }

    private Map<?, ?> published(Object error, ErrorVariant variant, ResolvableType declared, JsonWriting json) {
        if (!variant.publishesMembers()) {
            return Map.of(StoredErrors.CODE, variant.code());
        }
        Map<?, ?> tree = new LinkedHashMap<>((Map<?, ?>) requireNonNull(stored.variantToTree(error, declared, json)));
        tree.keySet().removeIf(name -> variant.isUnpublished((String) name));
        return tree;
    }

    private @Nullable Object wrapper(Object error, ErrorVariant variant, JsonWriting json) {
        Object inner = FromVariant.inside(error);
        if (inner == null) {
            return opaque(variant);
        }
        if (stored.isLeftOut(error)) {
            Object lead = catalogue.leadOf(error);
            return toTree(lead, ResolvableType.forInstance(lead), json);
        }
        Map<String, @Nullable Object> tree = new LinkedHashMap<>(Map.of(StoredErrors.CODE, variant.code()));
        String name =
                variant.writtenName(RecordProperty.of(variant.type()).get(0).name());
        if (name != null) {
            tree.put(
                    name,
                    toTree(inner, requireNonNull(FromVariant.of(variant.type())).wrapped(), json));
        }
        return tree;
    }

    private Object opaque(ErrorVariant variant) {
        if (warnedOf.add(variant)) {
            log.warn("A response holds an Err of " + variant.name()
                    + ", which has no mapping, so the client gets only the code 'unexpected'."
                    + " Put @Problem on that type, or turn the error into a Failure with mapErr.");
        }
        return StoredFailure.toTree(HttpStatuses.failure(500));
    }
}
