package dev.risky.spring.tap;

import dev.risky.Call;
import dev.risky.Result;
import dev.risky.Tap;
import dev.risky.annotation.ErrorPath;
import dev.risky.annotation.HappyPath;
import dev.risky.spring.BeanLookup;
import dev.risky.spring.BeanTypes;
import dev.risky.spring.Internal;
import dev.risky.spring.MisuseException;
import dev.risky.spring.Names;
import dev.risky.spring.SafeLog;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.MergedAnnotations;

/** Resolves and runs the {@code @HappyPath} and {@code @ErrorPath} taps of one method. */
@Internal
public record Taps(List<Bound> happy, List<Bound> error, Function<@Nullable Object, TransactionEnds.End> ends) {

    public static final Taps NONE = new Taps(List.of(), List.of(), context -> action -> {});

    private static final SafeLog log = SafeLog.of(Taps.class);

    record Bound(
            String beanName,
            String description,
            Class<?> takes,
            Supplier<Tap<@Nullable Object>> bean,
            Runnable countFailure) {}

    public static Taps resolve(
            Class<?> owner,
            Method method,
            ResolvableType result,
            ConfigurableListableBeanFactory beans,
            Function<Class<?>, Runnable> failureCounters,
            Function<@Nullable Object, TransactionEnds.End> ends) {
        List<Bound> happy = new ArrayList<>();
        List<Bound> error = new ArrayList<>();
        MisuseException.checkAll(
                List.of(HappyPath.class, ErrorPath.class),
                path -> MisuseException.checkAll(named(path, method), tap -> {
                    boolean isHappy = path == HappyPath.class;
                    String name = beanName(tap, beans);
                    ResolvableType takes = BeanTypes.as(Tap.class, name, beans).getGeneric(0);
                    ResolvableType given = result.getGeneric(isHappy ? 0 : 1);
                    if (!accepts(takes, given) && (isHappy || !accepts(given, takes))) {
                        throw new MisuseException(
                                "its @" + path.getSimpleName() + " tap " + tap.getName() + " takes " + takes
                                        + ", but would get " + given + ".",
                                "Make it a Tap of that type"
                                        + (isHappy ? " or a supertype." : ", a supertype or one variant."));
                    }
                    (isHappy ? happy : error)
                            .add(new Bound(
                                    name,
                                    tap.getName() + " of " + Names.of(owner, method),
                                    takes.toClass(),
                                    BeanTypes.lazily(name, beans),
                                    failureCounters.apply(tap)));
                }));
        return new Taps(happy, error, ends);
    }

    /** Returns the tap classes that the method's annotations of one type name, in declaration order. */
    private static List<Class<?>> named(Class<? extends Annotation> type, Method method) {
        return MergedAnnotations.from(method, MergedAnnotations.SearchStrategy.TYPE_HIERARCHY).stream(type)
                .<Class<?>>map(annotation -> annotation.getClass("value"))
                .distinct()
                .toList();
    }

    private static boolean accepts(ResolvableType wide, ResolvableType narrow) {
        return wide.toClass() == Object.class || wide.isAssignableFrom(narrow);
    }

    private static String beanName(Class<?> tap, ConfigurableListableBeanFactory beans) {
        List<String> names = BeanLookup.names(tap, Tap.class, name -> true, beans);
        if (names.size() != 1) {
            throw new MisuseException(
                    "its tap " + tap.getName()
                            + (names.isEmpty() ? " is not a bean." : " is each of the beans " + names + "."),
                    names.isEmpty()
                            ? "Add @Component to it, or declare it with @Bean."
                            : "Name a more specific class, or mark one @Primary.");
        }
        return names.get(0);
    }

    public Stream<String> beanNames() {
        return Stream.concat(happy.stream(), error.stream()).map(Bound::beanName);
    }

    public boolean isEmpty() {
        return happy.isEmpty() && error.isEmpty();
    }

    /**
     * Captures the current transaction, and returns a consumer for the call's Result. The consumer runs the taps once
     * that transaction has ended.
     */
    public Consumer<@Nullable Object> prepare(Call call, @Nullable Object context) {
        TransactionEnds.End end = ends.apply(context);
        return result -> {
            boolean waits = end.isOpen();
            if (result instanceof Result.Ok<?, ?> ok && !happy.isEmpty()) {
                end.then(committed -> run(committed ? happy : List.of(), ok.value(), call, waits));
            } else if (result instanceof Result.Err<?, ?> err && !error.isEmpty()) {
                end.then(committed -> run(error, err.error(), call, waits));
            }
        };
    }

    @SuppressWarnings("NullAway") // NullAway does not read the nullness of a type argument.
    private static void run(List<Bound> taps, @Nullable Object value, Call call, boolean hasWaited) {
        for (Bound tap : taps) {
            try {
                if (value == null || tap.takes().isInstance(value)) {
                    tap.bean().get().accept(value, call);
                }
            } catch (Throwable failure) {
                // The call of a tap that has waited is over, so no caller would get this error.
                if (failure instanceof VirtualMachineError fatal && !hasWaited) {
                    throw fatal;
                }
                // Catch even an AssertionError or LinkageError. The work is committed, and the caller must still get
                // its Result.
                tap.countFailure().run();
                log.error("The tap " + tap.description() + " failed; the call goes on.", failure);
            }
        }
    }
}
