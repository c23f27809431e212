package dev.risky.spring.data;

import dev.risky.Failure;
import dev.risky.Result;
import java.util.Collection;
import java.util.Optional;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.springframework.core.ResolvableType;
import org.springframework.core.convert.TypeDescriptor;
import org.springframework.core.convert.support.DefaultConversionService;
import org.springframework.data.repository.util.QueryExecutionConverters;

/** Wraps what a query method's query found in a Result. */
final class ResultQueryMethodInterceptor implements MethodInterceptor {

    private static final Result<?, ?> NOT_FOUND = Result.err(Failure.notFound("Not found"));
    private static final DefaultConversionService CONVERSIONS = new DefaultConversionService();

    static {
        QueryExecutionConverters.registerConvertersIn(CONVERSIONS);
    }

    private final TypeDescriptor valueType;

    ResultQueryMethodInterceptor(ResolvableType valueType) {
        this.valueType = new TypeDescriptor(valueType, null, null);
    }

    @Override
    public Object invoke(MethodInvocation call) throws Throwable {
        Object found = call.proceed();
        if (valueType.getType() == Void.class) {
            return Result.ok();
        }
        if (valueType.getType() == Optional.class) {
            return Result.ok(Optional.ofNullable(found));
        }
        if (found == null) {
            return NOT_FOUND;
        }
        // Spring Data converts to the method's return type, which is Result, so the value has to be converted here.
        return Result.ok(
                valueType.getType().isInstance(found) && !(found instanceof Collection<?>)
                        ? found
                        : CONVERSIONS.convert(found, TypeDescriptor.forObject(found), valueType));
    }
}
