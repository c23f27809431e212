package dev.risky.spring.entry;

import dev.risky.ErrException;
import dev.risky.Result;
import dev.risky.spring.Causes;
import dev.risky.spring.Internal;
import dev.risky.spring.KotlinTypes;
import dev.risky.spring.Names;
import dev.risky.spring.WeakIdentityMap;
import dev.risky.spring.plan.MethodDeclarations;
import dev.risky.spring.plan.MethodPlan;
import dev.risky.spring.problem.CarriedErrors;
import dev.risky.spring.report.ErrorReporter;
import dev.risky.spring.report.KnownFaults;
import dev.risky.spring.returns.ResultStreams;
import dev.risky.spring.returns.ResultWrappers;
import dev.risky.spring.returns.ReturnShape;
import dev.risky.spring.returns.ThrownErrMarker;
import java.lang.reflect.Method;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.scheduling.annotation.Async;

/**
 * Calls one method for a framework. It returns an Ok's value, and throws an exception for an Err.
 *
 * <pre>{@code
 * EntryMethodInvoker invoker = invokers.of("event", Mailer.class, method);
 * Object plainValue = invoker.call(() -> ReflectionUtils.invokeMethod(method, mailer, event));
 * }</pre>
 */
@Internal
public final class EntryMethodInvoker {

    /** Says who may read the exception that stands for an Err. */
    public enum Audience {
        /** The application's error handlers and log. The exception names the method, and has the error's cause. */
        APPLICATION,
        /** A remote caller. The exception's message is the problem as JSON, and it has no cause. */
        CLIENT
    }

    /** The beans that report and count an Err, and the method's plan. */
    record Collaborators(
            ErrorReporter reporter,
            Consumer<Object> counter,
            @Nullable MethodPlan plan) {}

    /** An exception handler or an outer view may throw one of these again, which is not a second error to count and log. */
    private static final WeakIdentityMap<Boolean> SENT_TO_CLIENTS = new WeakIdentityMap<>();

    private final String name;
    private final Class<?> errorType;
    private final Audience audience;
    private final boolean mayThrowAtOnce;
    private final boolean isLazy;
    private final Supplier<Collaborators> collaborators;

    EntryMethodInvoker(
            Class<?> owner,
            Method method,
            Class<?> errorType,
            Audience audience,
            Supplier<Collaborators> collaborators) {
        ReturnShape shape = ReturnShape.of(method, owner);
        this.name = Names.of(owner, method);
        this.errorType = errorType;
        this.audience = audience;
        // An executor may run the task on the caller's thread, and still keeps its exception from the caller.
        this.mayThrowAtOnce =
                shape != null && shape.isLater() && !MethodDeclarations.isCovered(method, owner, Async.class.getName());
        this.isLazy = shape != null && shape.isLazy();
        this.collaborators = collaborators;
    }

    /** Calls the method, and returns the value without its Result. */
    public <X extends Throwable> @Nullable Object call(Invocation<X> invocation) throws X {
        if (isLazy) {
            ThrownErrMarker.forget();
        }
        Object returned;
        try {
            returned = invocation.invoke();
        } catch (RuntimeException thrown) {
            throw convert(thrown) instanceof ErrException converted ? converted : thrown;
        }
        return plainValue(returned);
    }

    /** Takes the Results out of a value that the method has returned. */
    public @Nullable Object plainValue(@Nullable Object returned) {
        // An exception that @Risky has converted must reach the framework at once, as it would without @Risky.
        MethodPlan plan = isLazy ? collaborators.get().plan() : null;
        Result<?, ?> thrown = plan == null ? null : ThrownErrMarker.inMonoOf(plan.shape());
        if (thrown != null) {
            ThrownErrMarker.discard(returned);
            return unwrap(thrown);
        }
        return unwrapAll(mayThrowAtOnce && ThrownErrMarker.isIn(returned) ? ResultWrappers.peek(returned) : returned);
    }

    /** Makes {@code orReturn()} end as a returned Err does. For a client, that holds for {@code unwrap()} too. */
    public Throwable convert(Throwable thrown) {
        ErrException carrier = audience == Audience.CLIENT && Causes.unwrap(thrown) instanceof ErrException any
                ? any
                : CarriedErrors.earlyReturnIn(thrown);
        return carrier == null || SENT_TO_CLIENTS.get(carrier) != null
                ? thrown
                : toException(KnownFaults.passedOn(carrier, CarriedErrors.errorOf(carrier, errorType)));
    }

    private @Nullable Object unwrapAll(@Nullable Object wrapped) {
        // Failures are converted first, so that the exception for an Err inside the wrapper is not reported again.
        return wrapped == null
                ? null
                : ResultWrappers.map(ResultWrappers.mapFailure(wrapped, this::convert), this::unwrap);
    }

    private @Nullable Object unwrap(@Nullable Object value) {
        if (value instanceof Result.Err<?, ?> err) {
            throw toException(err);
        }
        if (value instanceof Result.Ok<?, ?> ok) {
            return unwrapAll(KotlinTypes.orNull(ok.value()));
        }
        return value == null ? null : ResultStreams.map(value, this::unwrapAll, this::convert);
    }

    /** Counts and logs an Err, and returns the exception that the framework is to see. */
    private ErrException toException(Result.Err<?, ?> err) {
        Collaborators beans = collaborators.get();
        if (audience == Audience.APPLICATION) {
            return beans.reporter().reportAsException(err, name, beans.counter());
        }
        ErrException problem = beans.reporter().reportAsProblem(err, name, beans.counter());
        SENT_TO_CLIENTS.put(problem, true);
        return problem;
    }

    /** The framework's own way of calling the method. */
    @FunctionalInterface
    public interface Invocation<X extends Throwable> {
        @Nullable
        Object invoke() throws X;
    }
}
