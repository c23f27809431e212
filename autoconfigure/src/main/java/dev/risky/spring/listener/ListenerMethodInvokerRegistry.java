package dev.risky.spring.listener;

import static java.util.Objects.requireNonNull;

import dev.risky.spring.Internal;
import dev.risky.spring.MisuseException.Misuse;
import dev.risky.spring.diagnostics.UnsupportedUsage;
import dev.risky.spring.diagnostics.UnsupportedUsageReporter;
import dev.risky.spring.plan.MethodDeclarations;
import dev.risky.spring.plan.MethodMeters;
import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.report.ErrorReporter;
import dev.risky.spring.returns.ReturnShape;
import java.lang.reflect.Method;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.core.ResolvableType;
import org.springframework.scheduling.annotation.Async;
import org.springframework.util.ClassUtils;
import org.springframework.util.function.SingletonSupplier;

/**
 * Creates one {@link ListenerMethodInvoker} for each method. Frameworks ask for invokers while beans are still being
 * created, so the beans that an invoker needs are looked up only after all singletons exist.
 */
@Internal
public final class ListenerMethodInvokerRegistry implements SmartInitializingSingleton {

    static final String NAME = "riskyListenerMethodInvokers";

    private record Key(String kind, Class<?> beanClass, Method method) {}

    private final BeanFactory beans;
    private final UnsupportedUsageReporter reporter;
    private final Map<Key, Optional<ListenerMethodInvoker>> invokers = new ConcurrentHashMap<>();
    private final Queue<SingletonSupplier<ListenerMethodInvoker.Collaborators>> unresolved =
            new ConcurrentLinkedQueue<>();
    private volatile boolean started;

    ListenerMethodInvokerRegistry(BeanFactory beans, UnsupportedUsageReporter reporter) {
        this.beans = beans;
        this.reporter = reporter;
    }

    /** Looks the registry up, for post-processors that are created before it can be injected. */
    public static ListenerMethodInvokerRegistry in(BeanFactory beans) {
        return beans.getBean(NAME, ListenerMethodInvokerRegistry.class);
    }

    /** Returns null for a method that cannot return a Result. The kind is a tag of the meter that counts its errors. */
    public @Nullable ListenerMethodInvoker of(String kind, Class<?> beanClass, Method method) {
        Key key = new Key(kind, ClassUtils.getUserClass(beanClass), method);
        Optional<ListenerMethodInvoker> invoker = invokers.computeIfAbsent(key, this::create);
        resolveIfStarted();
        return invoker.orElse(null);
    }

    public void refuse(Class<?> beanClass, Method method, Misuse misuse) {
        reporter.refuse(UnsupportedUsage.of(
                ClassUtils.getUserClass(beanClass), method, misuse, ChildContextCallerValidator.SIMPLE_NAMES));
    }

    @Override
    public void afterSingletonsInstantiated() {
        started = true;
        resolveIfStarted();
    }

    private void resolveIfStarted() {
        for (SingletonSupplier<?> next = started ? unresolved.poll() : null; next != null; next = unresolved.poll()) {
            next.obtain();
        }
    }

    private Optional<ListenerMethodInvoker> create(Key key) {
        Method method = MethodDeclarations.specific(key.method(), key.beanClass());
        Class<?> owner = MethodDeclarations.owner(method, key.beanClass());
        ReturnShape shape = ReturnShape.of(method, owner);
        ResolvableType result = shape == null ? null : shape.resultType();
        // Nobody sees the exception in the Future of an @Async method either.
        boolean isInPlainFuture = result != null
                && !requireNonNull(shape).canBeFollowed()
                && !MethodDeclarations.isCovered(method, owner, Async.class.getName());
        if (isInPlainFuture || ReturnShape.hidesResult(method, owner)) {
            refuse(
                    owner,
                    method,
                    new Misuse(
                            "Risky cannot see into its "
                                    + method.getReturnType().getSimpleName()
                                    + ", so its caller takes an Err for a success.",
                            "Return the Result itself, or a CompletableFuture of it."));
        }
        if (shape == null) {
            return Optional.empty();
        }
        Class<?> errorType =
                result == null ? Object.class : result.getGeneric(1).toClass();
        SingletonSupplier<ListenerMethodInvoker.Collaborators> collaborators =
                SingletonSupplier.of(() -> collaborators(key.kind(), owner, method, errorType));
        unresolved.add(collaborators);
        return Optional.of(new ListenerMethodInvoker(owner, method, shape, collaborators));
    }

    private ListenerMethodInvoker.Collaborators collaborators(
            String kind, Class<?> owner, Method method, Class<?> errorType) {
        ErrorCatalogue catalogue = beans.getBean(ErrorCatalogue.class);
        return new ListenerMethodInvoker.Collaborators(
                catalogue,
                beans.getBean(ErrorReporter.BEAN_NAME, ErrorReporter.class),
                MethodMeters.in(beans).listenerErrors(kind, owner, method, errorType));
    }
}
