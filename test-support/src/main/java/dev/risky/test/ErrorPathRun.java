package dev.risky.test;

import static java.util.Objects.requireNonNull;

import dev.risky.Result;
import dev.risky.spring.plan.RestOfCall;
import dev.risky.spring.returns.ReturnShape;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Counts the calls in one run of an {@link ErrorPathsTest}, and makes the chosen one fail. */
final class ErrorPathRun {

    /** A call, with its number among the calls of its method. */
    record RecordedCall(RiskyMethod method, int number) {}

    /** It is not bound to a thread, because a test's calls may run on a server's threads. */
    private static final AtomicReference<@Nullable ErrorPathRun> CURRENT = new AtomicReference<>();

    private final List<Class<?>> beanTypes;
    private final Injection.@Nullable Target target;
    private final Map<Object, Integer> counts = new HashMap<>();
    private final List<RecordedCall> calls = new ArrayList<>();
    private volatile boolean reached;

    ErrorPathRun(List<Class<?>> beanTypes, Injection injection) {
        this.beanTypes = beanTypes;
        this.target = injection.target();
    }

    static @Nullable ErrorPathRun current() {
        return CURRENT.get();
    }

    void start() {
        if (!CURRENT.compareAndSet(null, this)) {
            throw new IllegalStateException(
                    "Another @ErrorPathsTest is running in this JVM. Use JUnit's own parallel execution, or separate JVMs.");
        }
    }

    void stop() {
        CURRENT.compareAndSet(this, null);
    }

    synchronized List<RecordedCall> calls() {
        return List.copyOf(calls);
    }

    boolean hasReachedItsCall() {
        return reached;
    }

    /** Returns whether this is the very error that was injected, also where a caller has passed it on. */
    @SuppressWarnings("ReferenceEquality")
    boolean hasInjected(Object part) {
        return reached && target != null && target.method().catalogue().leadOf(target.error()) == part;
    }

    @Nullable
    Object invoke(RiskyMethod method, RestOfCall body) throws Throwable {
        if (beanTypes.stream().noneMatch(type -> type.isAssignableFrom(method.owner()))) {
            return body.proceed();
        }
        int number = count(method);
        if (target == null
                || number != target.number()
                || !method.key().equals(target.method().key())) {
            return body.proceed();
        }
        reached = true;
        Result<?, ?> err = Result.err(target.error());
        return method.shape().wrap(target.losesAnswer() ? loseAnswer(method.shape(), body, err) : err);
    }

    private synchronized int count(RiskyMethod method) {
        int number = counts.merge(method.key(), 1, Integer::sum);
        calls.add(new RecordedCall(method, number));
        return number;
    }

    /** Whatever the body answers is lost, also if that is an exception. */
    private static Object loseAnswer(ReturnShape shape, RestOfCall body, Result<?, ?> err) throws Throwable {
        try {
            return requireNonNull(shape.follow(body.proceed(), (value, failure) -> err));
        } catch (Exception lost) {
            return err;
        }
    }
}
