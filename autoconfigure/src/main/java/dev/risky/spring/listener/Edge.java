package dev.risky.spring.listener;

import dev.risky.EarlyReturn;
import dev.risky.ErrException;
import dev.risky.Result;
import dev.risky.spring.KotlinTypes;
import dev.risky.spring.Names;
import dev.risky.spring.plan.Carriers;
import dev.risky.spring.plan.Declarations;
import dev.risky.spring.plan.ReturnShape;
import dev.risky.spring.plan.ThrownErr;
import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.problem.FromVariant;
import dev.risky.spring.report.Faults;
import dev.risky.spring.report.Reports;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.scheduling.annotation.Async;

/** One method that a framework calls. It gives that framework an Ok's value, and throws an Err at it. */
final class Edge {

    /** The beans that an Err needs. */
    record Wiring(ErrorCatalogue catalogue, Faults faults, Consumer<Object> counter) {}

    private final Method method;
    private final String name;
    private final ReturnShape shape;
    private final boolean mayThrowAtOnce;
    private final Supplier<Wiring> wiring;

    Edge(Class<?> owner, Method method, ReturnShape shape, Supplier<Wiring> wiring) {
        this.method = method;
        this.name = Names.of(owner, method);
        this.shape = shape;
        // An executor may run the task on the caller's thread, and still keeps its exception from the caller.
        this.mayThrowAtOnce = shape.isLater() && !Declarations.isCovered(method, owner, Async.class.getName());
        this.wiring = wiring;
    }

    String name() {
        return name;
    }

    /** What the method would declare if it gave no Result. */
    ResolvableType valueType() {
        ResolvableType result = shape.resultType();
        return result == null ? ResolvableType.NONE : result.getGeneric(0);
    }

    private Class<?> errorType() {
        ResolvableType result = shape.resultType();
        return result == null ? Object.class : result.getGeneric(1).toClass();
    }

    <A extends Annotation> @Nullable A annotation(Class<A> type) {
        return AnnotatedElementUtils.findMergedAnnotation(method, type);
    }

    boolean namesResult() {
        return shape.resultType() != null;
    }

    boolean isLater() {
        return shape.isLater();
    }

    ErrorCatalogue catalogue() {
        return wiring.get().catalogue();
    }

    /** Calls the method. What the framework gets is its plain value. */
    <X extends Exception> @Nullable Object call(Invocation<X> invocation) throws X {
        Object returned;
        try {
            returned = invocation.invoke();
        } catch (EarlyReturn early) {
            if (early.isScoped()) {
                throw early;
            }
            Object error = FromVariant.fit(early, errorType());
            returned = Faults.passedOn(early, error == null ? early.error() : error);
        }
        return plain(returned);
    }

    @Nullable
    Object plain(@Nullable Object returned) {
        return Carriers.map(
                mayThrowAtOnce && ThrownErr.isIn(returned) ? Carriers.peek(returned) : returned, this::open);
    }

    private @Nullable Object open(@Nullable Object value) {
        if (value instanceof Result.Err<?, ?> err) {
            throw leave(err);
        }
        return value instanceof Result.Ok<?, ?> ok ? Carriers.map(KotlinTypes.orNull(ok.value()), this::open) : value;
    }

    private ErrException leave(Result.Err<?, ?> err) {
        Wiring beans = wiring.get();
        ErrException thrown = Reports.asException(err, name, beans.catalogue());
        beans.counter().accept(err.error());
        beans.faults().refused(err.error(), () -> name + " gave");
        List<Object> parts = beans.catalogue().partsOf(err.error());
        for (Object part : parts) {
            if (beans.catalogue().isFault(part)) {
                beans.faults().left(part, parts.size() == 1 ? thrown : null, name + " gave", null);
            }
        }
        return thrown;
    }

    /** The framework's own way of calling the method. */
    @FunctionalInterface
    interface Invocation<X extends Exception> {
        @Nullable
        Object invoke() throws X;
    }
}
