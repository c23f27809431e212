package dev.risky.spring.http;

import dev.risky.spring.Internal;
import dev.risky.spring.returns.ResultWrappers;
import java.util.Arrays;
import java.util.List;
import org.springframework.core.ResolvableType;

/** Gives Spring the type of a body as if the handler had declared just that. */
@Internal
public final class BodyTypes {

    private BodyTypes() {}

    /** The type inside all wrappers and Results. */
    public static ResolvableType in(ResolvableType type) {
        List<ResolvableType> layers = ResultWrappers.layers(type);
        return spelledOut(layers.get(layers.size() - 1));
    }

    /** With no variables left in it, which mean nothing outside the type that it was taken from. */
    public static ResolvableType spelledOut(ResolvableType type) {
        return spelledOut(type, ResultWrappers.MAX_DEPTH);
    }

    private static ResolvableType spelledOut(ResolvableType type, int depth) {
        if (type.isArray()) {
            return type.getComponentType().hasGenerics() ? type : ResolvableType.forClass(type.toClass());
        }
        return depth > 0 && type.hasGenerics() && !(type.getType() instanceof Class<?>)
                ? ResolvableType.forClassWithGenerics(
                        type.toClass(),
                        Arrays.stream(type.getGenerics())
                                .map(argument -> spelledOut(argument, depth - 1))
                                .toArray(ResolvableType[]::new))
                : ResolvableType.forClass(type.toClass());
    }
}
