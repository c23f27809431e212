package dev.risky.spring.data;

import static java.util.Objects.requireNonNull;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.spring.KotlinTypes;
import dev.risky.spring.returns.ReturnShape;
import java.util.Collection;
import java.util.Optional;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.core.convert.TypeDescriptor;
import org.springframework.core.convert.support.DefaultConversionService;
import org.springframework.data.repository.util.QueryExecutionConverters;

/** Wraps what Spring Data found for a repository's method in a Result. */
final class ResultQueryMethodInterceptor implements MethodInterceptor {

    private static final Result<?, ?> NOT_FOUND = Result.err(Failure.notFound("Not found"));
    private static final DefaultConversionService CONVERSIONS = new DefaultConversionService();

    static {
        QueryExecutionConverters.registerConvertersIn(CONVERSIONS);
    }

    private final ReturnShape shape;
    private final boolean isOptional;

    /** The type of the Ok's value, or of its content if the value is an Optional. */
    private final TypeDescriptor foundType;

    ResultQueryMethodInterceptor(ReturnShape shape) {
        ResolvableType value = requireNonNull(shape.resultType()).getGeneric(0);
        this.shape = shape;
        this.isOptional = value.toClass() == Optional.class;
        this.foundType = new TypeDescriptor(isOptional ? value.getGeneric(0) : value, null, null);
    }

    @Override
    public @Nullable Object invoke(MethodInvocation call) throws Throwable {
        Object returned = call.proceed();
        return shape.isLater() ? shape.followValue(returned, this::toResult) : toResult(returned);
    }

    private Result<?, ?> toResult(@Nullable Object found) {
        if (isOptional) {
            return Result.ok(Optional.ofNullable(found).map(this::convert));
        }
        if (KotlinTypes.isVoid(foundType.getType())) {
            Object unit = KotlinTypes.instanceOf(foundType.getType());
            return unit == null ? Result.ok() : Result.ok(unit);
        }
        return found == null ? NOT_FOUND : Result.ok(convert(found));
    }

    /** Spring Data converts to the method's return type, which is Result, so the value has to be converted here. */
    private Object convert(Object found) {
        return foundType.getType().isInstance(found) && !(found instanceof Collection<?>)
                ? found
                : requireNonNull(CONVERSIONS.convert(found, TypeDescriptor.forObject(found), foundType));
    }
}
