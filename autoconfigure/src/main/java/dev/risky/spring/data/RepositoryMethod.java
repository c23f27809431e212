package dev.risky.spring.data;

import static java.util.Objects.requireNonNull;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.spring.KotlinTypes;
import dev.risky.spring.MisuseException.Misuse;
import dev.risky.spring.returns.PlainTypes;
import dev.risky.spring.returns.ResultStreams;
import dev.risky.spring.returns.ResultWrappers;
import dev.risky.spring.returns.ReturnShape;
import java.lang.reflect.Method;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.data.repository.core.RepositoryInformation;
import org.springframework.data.repository.util.QueryExecutionConverters;
import org.springframework.util.ReflectionUtils;

/**
 * Decides whether Risky makes the Result that a repository's method declares, and whether it can.
 *
 * @param isReactive whether the repository's store runs a query only on subscription
 */
record RepositoryMethod(Method method, RepositoryInformation repository, boolean isReactive) {

    private static final String PROCEDURE = "org.springframework.data.jpa.repository.query.Procedure";
    private static final String NAMED_PROCEDURE = "jakarta.persistence.NamedStoredProcedureQuery";
    private static final String USE_DEFAULT_METHOD =
            "Declare the plain type, and make the Result in a default method that calls it.";

    /** Returns whether Spring Data gives a plain value where the method declares a Result. */
    boolean getsPlainValue() {
        if (repository.isQueryMethod(method)) {
            // A list of Results may be the values of a column that stores them.
            return shape() != null || ReflectionUtils.findField(repository.getDomainType(), null, Result.class) == null;
        }
        // Spring Data matches a method such as findById to its implementation without comparing their return types.
        Method target = repository.getTargetClassMethod(method);
        return !method.getDeclaringClass().isAssignableFrom(target.getDeclaringClass())
                && PlainTypes.resultIn(ResolvableType.forMethodReturnType(target)) == null;
    }

    @Nullable
    ReturnShape shape() {
        return ReturnShape.of(method, repository.getRepositoryInterface());
    }

    /** Returns why the method's Result cannot be made from what Spring Data gives, or null if it can. */
    @Nullable
    Misuse misuse() {
        ReturnShape shape = shape();
        if (shape == null || !shape.isBare() || !fitsStore(shape)) {
            return isReactive
                    ? new Misuse(
                            "a reactive repository runs its query on subscription, so it can give a Result only right inside a Mono, or from a suspending function.",
                            "Declare Mono<Result<T, Failure>>, or a plain Flux<T> for several rows.")
                    : new Misuse(
                            "a blocking repository can give a Result only alone, or right inside a CompletableFuture.",
                            "Declare Result<T, Failure>, with any list or Optional inside it.");
        }
        ResolvableType result = requireNonNull(shape.resultType());
        String fault = result.getGeneric(1).toClass() == Failure.class
                ? faultOfValue(result.getGeneric(0), shape)
                : "the only error that a repository can give is a Failure.";
        return fault == null ? null : new Misuse(fault, USE_DEFAULT_METHOD);
    }

    private boolean fitsStore(ReturnShape shape) {
        return isReactive
                ? shape.isLazy()
                : !shape.isLazy() && QueryExecutionConverters.supports(method.getReturnType());
    }

    private @Nullable String faultOfValue(ResolvableType value, ReturnShape shape) {
        Class<?> type = value.toClass();
        if (ResultStreams.isStream(type) || (type != Optional.class && ResultWrappers.wrappedType(value) != null)) {
            return "a repository cannot give a " + type.getSimpleName() + " inside a Result.";
        }
        if (shape.isLater() && isSeveralRows(type)) {
            return "Spring Data looks into only one wrapper, so it would read a single row for this "
                    + type.getSimpleName() + ".";
        }
        if (!KotlinTypes.isVoid(type) && isImplementedWithoutValue()) {
            return "Spring Data's own " + method.getName() + " gives no value, so its success would be not-found.";
        }
        if (!isReactive && isModifying()) {
            return "a blocking @Modifying query can return only void or a count.";
        }
        return hasResultAsOutParameter(type)
                ? "Spring Data would ask the @Procedure for an OUT parameter whose type is Result."
                : null;
    }

    private boolean isSeveralRows(Class<?> type) {
        return !repository.getDomainType().isAssignableFrom(type)
                && Stream.of(Iterable.class, Stream.class, Object[].class)
                        .anyMatch(rows -> rows.isAssignableFrom(type));
    }

    private boolean isImplementedWithoutValue() {
        ResolvableType implemented = ResolvableType.forMethodReturnType(repository.getTargetClassMethod(method));
        return !repository.isQueryMethod(method)
                && ResultWrappers.layers(implemented).stream()
                        .anyMatch(layer -> layer.toClass() == void.class || layer.toClass() == Void.class);
    }

    /** Matches by the simple name, because each store has an annotation of its own. */
    private boolean isModifying() {
        return MergedAnnotations.from(method).stream()
                .anyMatch(found -> found.getType().getSimpleName().equals("Modifying"));
    }

    /**
     * {@code StoredProcedureJpaQuery.newAdhocStoredProcedureQuery} registers an OUT parameter of the method's raw return
     * type, unless the procedure gives rows or the entity declares its parameters.
     */
    private boolean hasResultAsOutParameter(Class<?> type) {
        MergedAnnotation<?> procedure = MergedAnnotations.from(method).get(PROCEDURE);
        Class<?> entity = repository.getDomainType();
        if (!procedure.isPresent()
                || isSeveralRows(type)
                || entity.isAssignableFrom(repository.getReturnedDomainClass(method))) {
            return false;
        }
        String name = procedure.getString("name").isEmpty()
                ? entity.getSimpleName() + "." + method.getName()
                : procedure.getString("name");
        return MergedAnnotations.from(entity).stream(NAMED_PROCEDURE)
                .noneMatch(named -> named.getString("name").equals(name));
    }
}
