package dev.risky.spring.json.mapping;

import static java.util.Objects.requireNonNull;

import dev.risky.spring.Internal;
import dev.risky.spring.compat.ResponseBodies;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;

/** Holds the steps that are the same for Jackson 2 and 3. They take functions, because the two share no types. */
@Internal
public final class Jacksons {

    private Jacksons() {}

    /** Returns a function that creates an object from the first Jackson context that it gets, and then keeps it. */
    public static <C, T> Function<C, T> createOnce(Function<C, T> factory) {
        AtomicReference<@Nullable T> created = new AtomicReference<>();
        return context -> requireNonNull(created.updateAndGet(known -> known != null ? known : factory.apply(context)));
    }

    /** Returns whether the body of a response is being written. The answer is kept in an attribute of the document. */
    public static boolean isResponse(
            Function<Object, @Nullable Object> getAttribute, BiConsumer<Object, Object> setAttribute) {
        if (getAttribute.apply(ResponseBodies.ATTRIBUTE) instanceof Boolean known) {
            return known;
        }
        boolean isResponse = ResponseBodies.isBeingWritten();
        setAttribute.accept(ResponseBodies.ATTRIBUTE, isResponse);
        return isResponse;
    }

    /** Converts one of Jackson's types to Spring's form. */
    public static <T> ResolvableType toSpring(
            T type, Function<T, Class<?>> rawClass, Function<T, List<T>> argumentsOf) {
        Class<?> raw = rawClass.apply(type);
        List<T> arguments = argumentsOf.apply(type);
        return arguments.isEmpty() || arguments.size() != raw.getTypeParameters().length
                ? ResolvableType.forClass(raw)
                : ResolvableType.forClassWithGenerics(
                        raw,
                        arguments.stream()
                                .map(argument -> toSpring(argument, rawClass, argumentsOf))
                                .toArray(ResolvableType[]::new));
    }
}
