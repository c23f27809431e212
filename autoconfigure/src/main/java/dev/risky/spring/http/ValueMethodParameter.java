package dev.risky.spring.http;

import dev.risky.spring.Internal;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;

/** Presents a handler's return type as it would be if the handler declared the plain value. */
@Internal
public final class ValueMethodParameter extends MethodParameter {

    private final MethodParameter declared;
    private final Type valueType;
    private final Class<?> valueClass;

    public ValueMethodParameter(MethodParameter declared, Type valueType, @Nullable Class<?> valueClass) {
        super(declared);
        this.declared = declared;
        this.valueType = valueType;
        this.valueClass = valueClass != null
                ? valueClass
                : ResolvableType.forType(valueType).toClass();
    }

    @Override
    public Class<?> getParameterType() {
        return valueClass;
    }

    @Override
    public Type getGenericParameterType() {
        return valueType;
    }

    @Override
    public @Nullable Method getMethod() {
        return declared.getMethod();
    }

    @Override
    public Class<?> getContainingClass() {
        return declared.getContainingClass();
    }

    @Override
    public <A extends Annotation> @Nullable A getMethodAnnotation(Class<A> type) {
        return declared.getMethodAnnotation(type);
    }

    @Override
    public <A extends Annotation> boolean hasMethodAnnotation(Class<A> type) {
        return declared.hasMethodAnnotation(type);
    }

    @Override
    public ValueMethodParameter clone() {
        return new ValueMethodParameter(this, valueType, valueClass);
    }
}
