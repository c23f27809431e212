package dev.risky.spring.plan;

import static java.util.Objects.requireNonNull;

import dev.risky.EarlyReturn;
import dev.risky.Result;
import dev.risky.spring.Internal;
import dev.risky.spring.conversion.ConversionRules;
import dev.risky.spring.conversion.NullResultException;
import dev.risky.spring.problem.CarriedErrors;
import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.problem.FromVariant;
import dev.risky.spring.report.ErrorReporter;
import dev.risky.spring.report.KnownFaults;
import dev.risky.spring.returns.ReturnShape;
import dev.risky.spring.returns.ThrownErrMarker;
import dev.risky.spring.tap.Taps;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/**
 * Holds everything that reflection can tell about one method that may return a Result. A plan is resolved and checked
 * before the method's first call.
 *
 * @param name the method's name for messages, such as {@code OrderService.place(Cart)}
 * @param converting what {@code @Risky} adds, or null for a method without that annotation
 * @param committingErrors the types of the errors that {@code @CommitOnErr} commits
 * @param target the object that the calls go to, or null in a plan that all beans of a class share
 */
@Internal
public record MethodPlan(
        Method method,
        String name,
        ReturnShape shape,
        @Nullable Class<?> errorType,
        @Nullable Converting converting,
        Taps taps,
        List<Class<?>> committingErrors,
        @Nullable Object target) {

    /** What {@code @Risky} adds to a plan. */
    record Converting(
            ConversionRules rules,
            MethodMeters.Calls calls,
            ErrorCatalogue catalogue,
            ErrorReporter reporter,
            TestHook.@Nullable OfMethod testHook) {}

    /** Returns a copy of the plan for calls to the given bean. */
    public MethodPlan on(@Nullable Object bean) {
        return new MethodPlan(method, name, shape, errorType, converting, taps, committingErrors, bean);
    }

    public boolean isRisky() {
        return converting != null;
    }

    public boolean isTapped() {
        return !taps.isEmpty();
    }

    public boolean hasCommitOnErr() {
        return !committingErrors.isEmpty();
    }

    public boolean commitsOn(Object error) {
        return committingErrors.stream().anyMatch(type -> type.isInstance(error));
    }

    /** Runs the method's body, unless a test has replaced it for this call. */
    public @Nullable Object runBody(RestOfCall body) throws Throwable {
        TestHook.OfMethod hook = converting == null ? null : converting.testHook();
        return hook == null ? body.proceed() : hook.invoke(body);
    }

    /** Proceeds with the call, and turns an early return into the returned Err that it stands for. */
    public @Nullable Object proceed(RestOfCall rest) throws Throwable {
        if (!shape.namesResult()) {
            return rest.proceed();
        }
        Object returned;
        try {
            returned = rest.proceed();
        } catch (Throwable thrown) {
            return ThrownErrMarker.wrap(shape, earlyErr(thrown));
        }
        return shape.isLater()
                ? shape.follow(returned, (value, failure) -> failure == null ? present(value) : earlyErr(failure))
                : present(returned);
    }

    /** Returns a supplier of the error that this exception converts to, or null if no rule applies. */
    @Nullable
    Supplier<Object> ruleFor(Throwable thrown, boolean isFromCommit) {
        return converting == null ? null : converting.rules().ruleFor(thrown, isFromCommit);
    }

    /** Returns the Err for an error that a rule has converted from this exception. */
    Result.Err<?, ?> converted(Throwable thrown, Object error) {
        if (thrown instanceof EarlyReturn early
                && Stream.iterate(error, Objects::nonNull, FromVariant::inside)
                        .anyMatch(layer -> layer == early.error())) {
            return KnownFaults.passedOn(early, error);
        }
        Result.Err<?, ?> err = new Result.Err<>(error);
        requireNonNull(converting).reporter().reportConversion(thrown, err, name);
        return err;
    }

    /** Returns the exception to rethrow when no rule applies. */
    Throwable unconverted(Throwable thrown) {
        return thrown instanceof EarlyReturn early
                        && !early.isScoped()
                        && early.error() instanceof Throwable carried
                        && mayThrow(carried)
                ? carried
                : thrown;
    }

    /** Returns whether a null return value is a bug. Only {@code @Risky} forbids null, and a Mockito spy is exempt. */
    boolean forbidsNull() {
        return isRisky() && !MockitoSpies.isMock(target);
    }

    @Nullable
    Object present(@Nullable Object returned) {
        if (returned == null && forbidsNull()) {
            throw new NullResultException(name);
        }
        return returned;
    }

    /** Returns the Err for this method's own early return, and rethrows any other exception. */
    private Result<?, ?> earlyErr(Throwable thrown) throws Throwable {
        EarlyReturn early = CarriedErrors.earlyReturnIn(thrown);
        if (early != null) {
            if (errorType != null && errorType.isInstance(early.error())) {
                return KnownFaults.passedOn(early, early.error());
            }
            Object wrapped =
                    converting == null && errorType != null ? CarriedErrors.errorOfType(early, errorType) : null;
            if (wrapped != null) {
                return KnownFaults.passedOn(early, wrapped);
            }
            Supplier<Object> rule = ruleFor(early, false);
            if (rule != null) {
                return converted(early, rule.get());
            }
        }
        throw thrown;
    }

    private boolean mayThrow(Throwable thrown) {
        return thrown instanceof RuntimeException
                || thrown instanceof Error
                || ReflectionUtils.declaresException(method, thrown.getClass());
    }
}
