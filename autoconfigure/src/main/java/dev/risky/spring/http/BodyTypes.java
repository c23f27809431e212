package dev.risky.spring.http;

import dev.risky.spring.Internal;
import dev.risky.spring.returns.ResultWrappers;
import java.util.Arrays;
import java.util.List;
import org.springframework.core.ResolvableType;

/** Computes the type of a body, as Spring would see it if the handler had declared only that body. */
@Internal
public final class BodyTypes {

    private BodyTypes() {}

    /** Returns the type inside all wrappers and Results. */
    public static ResolvableType in(ResolvableType type) {
        List<ResolvableType> layers = ResultWrappers.layers(type);
        return resolved(layers.get(layers.size() - 1));
    }

    /**
     * Returns the type with its type variables resolved, because a variable means nothing outside the type that
     * declares it.
     */
    public static ResolvableType resolved(ResolvableType type) {
        return resolved(type, ResultWrappers.MAX_DEPTH);
    }

    private static ResolvableType resolved(ResolvableType type, int depth) {
        if (type.isArray()) {
            return type.getComponentType().hasGenerics() ? type : ResolvableType.forClass(type.toClass());
        }
        return depth > 0 && type.hasGenerics() && !(type.getType() instanceof Class<?>)
                ? ResolvableType.forClassWithGenerics(
                        type.toClass(),
                        Arrays.stream(type.getGenerics())
                                .map(argument -> resolved(argument, depth - 1))
                                .toArray(ResolvableType[]::new))
                : ResolvableType.forClass(type.toClass());
    }
}
