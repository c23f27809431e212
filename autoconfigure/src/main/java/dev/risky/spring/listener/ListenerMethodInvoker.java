package dev.risky.spring.listener;

import dev.risky.EarlyReturn;
import dev.risky.ErrException;
import dev.risky.Result;
import dev.risky.spring.Internal;
import dev.risky.spring.KotlinTypes;
import dev.risky.spring.Names;
import dev.risky.spring.plan.MethodDeclarations;
import dev.risky.spring.problem.CarriedErrors;
import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.report.ErrorReporter;
import dev.risky.spring.report.FaultLog;
import dev.risky.spring.returns.ResultWrappers;
import dev.risky.spring.returns.ReturnShape;
import dev.risky.spring.returns.ThrownErrMarker;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.scheduling.annotation.Async;

/** Calls one listener method for a framework. It returns an Ok's value, and throws an exception for an Err. */
@Internal
public final class ListenerMethodInvoker {

    /** The beans that report and count an Err. */
    record Collaborators(ErrorCatalogue catalogue, ErrorReporter reporter, Consumer<Object> counter) {}

    private final Class<?> owner;
    private final Method method;
    private final String name;
    private final ReturnShape shape;
    private final boolean mayThrowAtOnce;
    private final Supplier<Collaborators> collaborators;

    ListenerMethodInvoker(Class<?> owner, Method method, ReturnShape shape, Supplier<Collaborators> collaborators) {
        this.owner = owner;
        this.method = method;
        this.name = Names.of(owner, method);
        this.shape = shape;
        // An executor may run the task on the caller's thread, and still keeps its exception from the caller.
        this.mayThrowAtOnce = shape.isLater() && !MethodDeclarations.isCovered(method, owner, Async.class.getName());
        this.collaborators = collaborators;
    }

    public Class<?> owner() {
        return owner;
    }

    public Method method() {
        return method;
    }

    public String name() {
        return name;
    }

    /** What the method would declare if it gave no Result. */
    public ResolvableType valueType() {
        ResolvableType result = shape.resultType();
        return result == null ? ResolvableType.NONE : result.getGeneric(0);
    }

    private Class<?> errorType() {
        ResolvableType result = shape.resultType();
        return result == null ? Object.class : result.getGeneric(1).toClass();
    }

    public <A extends Annotation> @Nullable A annotation(Class<A> type) {
        return AnnotatedElementUtils.findMergedAnnotation(method, type);
    }

    public boolean namesResult() {
        return shape.resultType() != null;
    }

    public boolean isLater() {
        return shape.isLater();
    }

    public ErrorReporter reporter() {
        return collaborators.get().reporter();
    }

    public ErrorCatalogue catalogue() {
        return collaborators.get().catalogue();
    }

    /** Calls the method, and returns the value without its Result. */
    public <X extends Exception> @Nullable Object call(Invocation<X> invocation) throws X {
        Object returned;
        try {
            returned = invocation.invoke();
        } catch (RuntimeException thrown) {
            EarlyReturn early = CarriedErrors.earlyReturnIn(thrown);
            if (early == null) {
                throw thrown;
            }
            returned = errOf(early);
        }
        return plainValue(returned);
    }

    /** The Err that the method would have returned. */
    public Result.Err<?, ?> errOf(EarlyReturn early) {
        return FaultLog.passedOn(early, CarriedErrors.errorOf(early, errorType()));
    }

    public @Nullable Object plainValue(@Nullable Object returned) {
        return unwrapAll(mayThrowAtOnce && ThrownErrMarker.isIn(returned) ? ResultWrappers.peek(returned) : returned);
    }

    private @Nullable Object unwrapAll(@Nullable Object wrapped) {
        Object value = ResultWrappers.map(wrapped, this::unwrap);
        return value == null ? null : ResultWrappers.mapFailure(value, this::convertEarlyReturn);
    }

    /** A future or a Mono that fails by {@code orReturn()} ends as one that holds the Err. */
    private Throwable convertEarlyReturn(Throwable thrown) {
        EarlyReturn early = CarriedErrors.earlyReturnIn(thrown);
        return early == null ? thrown : toException(errOf(early));
    }

    private @Nullable Object unwrap(@Nullable Object value) {
        if (value instanceof Result.Err<?, ?> err) {
            throw toException(err);
        }
        return value instanceof Result.Ok<?, ?> ok ? unwrapAll(KotlinTypes.orNull(ok.value())) : value;
    }

    /** Counts and logs an Err, and gives the exception that the framework is to see. */
    public ErrException toException(Result.Err<?, ?> err) {
        Collaborators beans = collaborators.get();
        return beans.reporter().reportAsException(err, name, beans.counter());
    }

    /** The framework's own way of calling the method. */
    @FunctionalInterface
    public interface Invocation<X extends Exception> {
        @Nullable
        Object invoke() throws X;
    }
}
