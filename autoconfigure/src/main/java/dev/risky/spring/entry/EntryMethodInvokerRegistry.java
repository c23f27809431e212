package dev.risky.spring.entry;

import dev.risky.spring.Internal;
import dev.risky.spring.MisuseException.Misuse;
import dev.risky.spring.diagnostics.UnsupportedUsage;
import dev.risky.spring.diagnostics.UnsupportedUsageReporter;
import dev.risky.spring.entry.EntryMethodInvoker.Audience;
import dev.risky.spring.entry.EntryMethodInvoker.Collaborators;
import dev.risky.spring.plan.MethodDeclarations;
import dev.risky.spring.plan.MethodMeters;
import dev.risky.spring.plan.MethodPlanRegistry;
import dev.risky.spring.report.ErrorReporter;
import dev.risky.spring.returns.PlainTypes;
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
 * Creates one {@link EntryMethodInvoker} for each method. Frameworks ask for invokers while beans are still being
 * created, so the beans that an invoker needs are looked up only after all singletons exist.
 */
@Internal
public final class EntryMethodInvokerRegistry implements SmartInitializingSingleton {

    static final String NAME = "riskyEntryMethodInvokers";

    private record Key(String kind, Audience audience, Class<?> beanClass, Method method) {}

    private final MethodPlanRegistry plans;
    private final BeanFactory beans;
    private final UnsupportedUsageReporter reporter;
    private final Map<Key, Optional<EntryMethodInvoker>> invokers = new ConcurrentHashMap<>();
    private final Queue<SingletonSupplier<Collaborators>> unresolved = new ConcurrentLinkedQueue<>();
    private volatile boolean started;

    EntryMethodInvokerRegistry(MethodPlanRegistry plans) {
        this.plans = plans;
        this.beans = plans.beans();
        this.reporter = plans.reporter();
    }

    /** Looks the registry up, for post-processors that are created before it can be injected. */
    public static EntryMethodInvokerRegistry in(BeanFactory beans) {
        return beans.getBean(NAME, EntryMethodInvokerRegistry.class);
    }

    /** Returns whether a value of the method could hold a Result, whether or not its type declares one. */
    public static boolean mayReturnResult(Method method, Class<?> beanClass) {
        return ReturnShape.of(method, beanClass) != null
                || PlainTypes.resultIn(ReturnShape.returnType(method, beanClass)) != null;
    }

    /**
     * Returns the invoker of a method that a framework calls, or null if the method cannot return a Result. Start-up
     * fails if the method declares a Result in a wrapper that cannot be opened.
     *
     * @param kind the tag of the meter that counts the method's errors
     */
    public @Nullable EntryMethodInvoker of(String kind, Class<?> beanClass, Method method) {
        return of(kind, Audience.APPLICATION, beanClass, method);
    }

    @Nullable
    EntryMethodInvoker of(String kind, Audience audience, Class<?> beanClass, Method method) {
        Optional<EntryMethodInvoker> invoker = invokers.computeIfAbsent(
                new Key(kind, audience, ClassUtils.getUserClass(beanClass), method), this::create);
        resolveIfStarted();
        return invoker.orElse(null);
    }

    /** Stops start-up, unless {@code risky.allow} names the method or one of its entry annotations. */
    public void refuse(Class<?> beanClass, Method method, Misuse misuse) {
        reporter.refuse(UnsupportedUsage.of(
                ClassUtils.getUserClass(beanClass), method, misuse, EntryAnnotations.simpleNamesOn(method)));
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

    private Optional<EntryMethodInvoker> create(Key key) {
        Method method = MethodDeclarations.specific(key.method(), key.beanClass());
        Class<?> owner = MethodDeclarations.owner(method, key.beanClass());
        // A client must not see the cause of what unwrap() throws, whatever the method returns.
        if (key.audience() == Audience.APPLICATION && !mayReturnResult(method, owner)) {
            return Optional.empty();
        }
        ResolvableType result = PlainTypes.resultIn(ReturnShape.returnType(method, owner));
        if (result != null) {
            refuseIfResultStays(owner, method, key.audience());
        }
        Class<?> errorType =
                result == null ? Object.class : result.getGeneric(1).toClass();
        SingletonSupplier<Collaborators> collaborators = SingletonSupplier.of(() -> new Collaborators(
                beans.getBean(ErrorReporter.BEAN_NAME, ErrorReporter.class),
                MethodMeters.in(beans).listenerErrors(key.kind(), owner, method, errorType),
                plans.find(method, owner)));
        unresolved.add(collaborators);
        return Optional.of(new EntryMethodInvoker(owner, method, errorType, key.audience(), collaborators));
    }

    /** The application may send a collection of Results as a reply or as events, so only a client is refused one. */
    void refuseIfResultStays(Class<?> owner, Method method, Audience audience) {
        ResolvableType plain = PlainTypes.of(ReturnShape.returnType(method, owner));
        ReturnShape shape = ReturnShape.of(method, owner);
        // Nobody sees the exception in the Future of an @Async method either.
        boolean isInPlainFuture = shape != null
                && !shape.canBeFollowed()
                && !MethodDeclarations.isCovered(method, owner, Async.class.getName());
        if (isInPlainFuture
                || (audience == Audience.CLIENT ? PlainTypes.resultIn(plain) != null : PlainTypes.hidesResult(plain))) {
            refuse(
                    owner,
                    method,
                    new Misuse(
                            "Risky cannot take the Result out of its "
                                    + plain.toClass().getSimpleName() + ", so its caller takes an Err for a success.",
                            "Return the Result itself, or a CompletableFuture of it."));
        }
    }
}
