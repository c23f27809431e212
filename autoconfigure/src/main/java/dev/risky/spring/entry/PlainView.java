package dev.risky.spring.entry;

import static java.util.Objects.requireNonNull;

import dev.risky.spring.Internal;
import dev.risky.spring.entry.EntryMethodInvoker.Audience;
import dev.risky.spring.plan.MethodDeclarations;
import dev.risky.spring.returns.ResultStreams;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.aop.support.AopUtils;
import org.springframework.core.CoroutinesUtils;
import org.springframework.core.KotlinDetector;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * One bean's plain view, for an adapter that swaps a framework's bean and method for those of the view.
 *
 * <pre>{@code
 * PlainView view = PlainView.of(endpoint.getBean(), "jms", Audience.APPLICATION, invokers);
 * endpoint.setBean(view.object());
 * endpoint.setMethod(view.methodFor(endpoint.getMethod()));
 * }</pre>
 *
 * @see dev.risky.spring.PlainViews
 */
@Internal
public final class PlainView {

    private final Supplier<Object> bean;
    private final PlainViewClass type;
    private final String kind;
    private final Audience audience;
    private final EntryMethodInvokerRegistry invokers;
    private final Object object;

    /** Holds the invoker of each method that has been called, since asking the registry took 4% of a Kafka record's time. */
    private final AtomicReferenceArray<@Nullable Optional<EntryMethodInvoker>> called;

    private PlainView(
            Supplier<Object> bean,
            PlainViewClass type,
            String kind,
            Audience audience,
            EntryMethodInvokerRegistry invokers) {
        this.bean = bean;
        this.type = type;
        this.kind = kind;
        this.audience = audience;
        this.invokers = invokers;
        this.called = new AtomicReferenceArray<>(type.methods().size());
        this.object = type.newInstance(this::call);
    }

    /**
     * Creates the view of a bean.
     *
     * @param kind the tag of the meter that counts the errors of the view's methods */
    public static PlainView of(Object bean, String kind, Audience audience, EntryMethodInvokerRegistry invokers) {
        return of(AopProxyUtils.ultimateTargetClass(bean), () -> bean, kind, audience, invokers);
    }

    /** Creates a view that asks for its bean at each call, so that a lazy or scoped bean stays so. */
    public static PlainView of(
            Class<?> type, Supplier<Object> bean, String kind, Audience audience, EntryMethodInvokerRegistry invokers) {
        Class<?> beanClass = Proxy.isProxyClass(type) ? type.getInterfaces()[0] : ClassUtils.getUserClass(type);
        return new PlainView(bean, PlainViewClass.of(beanClass), kind, audience, invokers);
    }

    public static boolean isView(Object object) {
        return object.getClass().getName().endsWith(PlainViewClass.SUFFIX);
    }

    /** Returns the object that the framework is given in place of the bean. */
    public Object object() {
        return object;
    }

    /**
     * Returns the view's method for a method of the bean that the framework will call. Start-up fails if the Result
     * cannot be taken out of that method's return type.
     */
    public Method methodFor(Method beanMethod) {
        Method method = MethodDeclarations.specific(beanMethod, type.beanClass());
        invokerOf(method);
        return requireNonNull(
                ReflectionUtils.findMethod(object.getClass(), method.getName(), type.erasedParameterTypes(method)));
    }

    /** Does the check of {@link #methodFor} for each method with an entry annotation, for a framework that scans the view. */
    public PlainView checkEntryMethods() {
        type.methods().stream().filter(EntryAnnotations::isEntry).forEach(this::invokerOf);
        return this;
    }

    Class<?> beanClass() {
        return type.beanClass();
    }

    private @Nullable EntryMethodInvoker invokerOf(Method method) {
        return invokers.of(kind, audience, type.beanClass(), method);
    }

    private @Nullable EntryMethodInvoker invokerAt(int index) {
        Optional<EntryMethodInvoker> known = called.get(index);
        if (known == null) {
            known = Optional.ofNullable(invokerOf(type.methods().get(index)));
            called.set(index, known);
        }
        return known.orElse(null);
    }

    private @Nullable Object call(int index, Object[] arguments) {
        Method method = type.methods().get(index);
        EntryMethodInvoker invoker = invokerAt(index);
        try {
            Object plain = invoker == null ? invoke(method, arguments) : invoker.call(() -> invoke(method, arguments));
            return plain != null && type.suspendsForOkOfPublisher(method)
                    ? ResultStreams.flatten(plain, type.returnType(method).toClass())
                    : plain;
        } catch (Throwable thrown) {
            throw PlainView.<RuntimeException>rethrow(thrown);
        }
    }

    private @Nullable Object invoke(Method method, Object[] arguments) throws Throwable {
        Object target = bean.get();
        Method invocable = AopUtils.selectInvocableMethod(method, target.getClass());
        return KotlinDetector.isSuspendingFunction(method)
                ? CoroutinesUtils.invokeSuspendingFunction(invocable, target, arguments)
                : AopUtils.invokeJoinpointUsingReflection(target, invocable, arguments);
    }

    /** The view's method declares the same checked exceptions as the bean's, but the function between them cannot. */
    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
    private static <X extends Throwable> X rethrow(Throwable thrown) throws X {
        throw (X) thrown;
    }
}
