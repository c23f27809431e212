package dev.risky.spring.returns;

import dev.risky.Result;
import dev.risky.spring.Internal;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;

/**
 * Takes the Results out of a return type.
 *
 * <pre>{@code
 * // The method is: CompletableFuture<Result<Order, OrderError>> place(Cart cart)
 * PlainTypes.of(returnType);       // CompletableFuture<Order>
 * PlainTypes.resultIn(returnType); // Result<Order, OrderError>
 * }</pre>
 */
@Internal
public final class PlainTypes {

    private PlainTypes() {}

    /**
     * Returns the type that the same method would declare if it threw its errors. A Result that cannot be taken out,
     * such as an element of a list, stays in the type.
     */
    public static ResolvableType of(ResolvableType type) {
        return of(type, ResultWrappers.MAX_DEPTH);
    }

    private static ResolvableType of(ResolvableType type, int depth) {
        Class<?> raw = type.toClass();
        if (depth == 0) {
            return type;
        }
        if (Result.class.isAssignableFrom(raw)) {
            ResolvableType value = type.as(Result.class).getGeneric(0);
            return value.toClass().getName().equals("kotlin.Unit")
                    ? ResolvableType.forClass(Void.class)
                    : of(value, depth - 1);
        }
        WrapperAdapter adapter = ResultWrappers.of(raw);
        if (adapter != null && adapter.mappedType(raw).getTypeParameters().length == 1) {
            return ResolvableType.forClassWithGenerics(
                    adapter.mappedType(raw), of(adapter.contentType(type), depth - 1));
        }
        Class<?> stream = ResultStreams.mappedType(raw);
        return stream == null
                ? type
                : ResolvableType.forClassWithGenerics(stream, of(type.as(stream).getGeneric(0), depth - 1));
    }

    /** Returns whether a type from {@link #of} still has a Result in a wrapper. A collection or a function of Results is no wrapper. */
    public static boolean hidesResult(ResolvableType plain) {
        return ResultWrappers.layers(plain).stream().anyMatch(UnsupportedWrapperTypes::hideResult);
    }

    /** Returns the outermost Result in a type or its type arguments, whatever the wrapper is, or null if there is none. */
    public static @Nullable ResolvableType resultIn(ResolvableType type) {
        return resultIn(type, ResultWrappers.MAX_DEPTH);
    }

    private static @Nullable ResolvableType resultIn(ResolvableType type, int depth) {
        if (Result.class.isAssignableFrom(type.toClass())) {
            return type.as(Result.class);
        }
        ResolvableType content = type.isArray() ? type.getComponentType() : ResultWrappers.wrappedType(type);
        // The type arguments of a raw type are its variables, whose bounds may name the type again.
        ResolvableType[] parts = content != null
                ? new ResolvableType[] {content}
                : type.getType() instanceof Class<?> ? new ResolvableType[0] : type.getGenerics();
        for (int i = 0; i < parts.length && depth > 0; i++) {
            ResolvableType result = resultIn(parts[i], depth - 1);
            if (result != null) {
                return result;
            }
        }
        return null;
    }
}
