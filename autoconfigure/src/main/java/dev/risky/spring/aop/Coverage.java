package dev.risky.spring.aop;

import static java.util.Objects.requireNonNull;

import dev.risky.spring.MisuseException;
import dev.risky.spring.MisuseException.Misuse;
import dev.risky.spring.Names;
import dev.risky.spring.Shortfalls;
import dev.risky.spring.plan.Declarations;
import dev.risky.spring.plan.ReturnShape;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.aopalliance.aop.Advice;
import org.springframework.aop.Advisor;
import org.springframework.util.ClassUtils;

/** Looks at the methods of a proxied bean whose advice judges them, and reports those that the guarantees miss. */
final class Coverage {

    private static final String JCACHE = "org.springframework.cache.jcache.interceptor.JCacheInterceptor";

    private final ProxyFitter fitter;
    private final Shortfalls shortfalls;
    private final Map<Behind, Boolean> checked = new ConcurrentHashMap<>();

    Coverage(ProxyFitter fitter, Shortfalls shortfalls) {
        this.fitter = fitter;
        this.shortfalls = shortfalls;
    }

    /** Whether the bean has both advice to guard and a method that may return a Result. */
    boolean check(Behind behind, List<Proxies.Layer> layers) {
        List<Advisor> judging = new ArrayList<>();
        for (Proxies.Layer layer : layers) {
            for (Advisor advisor : layer.advisors()) {
                if (isJCache(advisor.getAdvice())
                        || fitter.guardOf(advisor) != null
                        || Judge.of(advisor) != null
                        || Screen.of(advisor, fitter.plans()) != null) {
                    judging.add(advisor);
                }
            }
        }
        if (judging.isEmpty()) {
            return false;
        }
        if (!checked.containsKey(behind)) {
            boolean mayGiveResults = false;
            for (Class<?> beanClass : behind.classes()) {
                mayGiveResults |= check(beanClass, judging);
            }
            checked.put(behind, mayGiveResults);
        }
        return requireNonNull(checked.get(behind));
    }

    private boolean check(Class<?> beanClass, List<Advisor> judging) {
        List<Method> methods = Declarations.methods(
                beanClass,
                method -> ReturnShape.of(method, beanClass) != null || ReturnShape.hidesResult(method, beanClass));
        List<Misuse> found = new ArrayList<>();
        MisuseException.checkAll(methods, method -> {
            ReturnShape shape = ReturnShape.of(method, beanClass);
            if (shape != null && shape.resultType() == null) {
                return;
            }
            String name = Names.of(Declarations.owner(method, beanClass), method);
            try {
                judging.stream()
                        .filter(advisor -> Chain.applies(advisor, method, beanClass))
                        .flatMap(advisor -> shortfall(advisor, method, beanClass).stream())
                        .distinct()
                        .forEach(shortfall -> found.add(shortfall.in(name)));
            } catch (MisuseException misuse) {
                throw misuse.in(name);
            }
        });
        shortfalls.report(found);
        return !methods.isEmpty();
    }

    private Optional<Misuse> shortfall(Advisor advisor, Method method, Class<?> beanClass) {
        ReturnShape shape = ReturnShape.of(method, beanClass);
        Screen screen = Screen.of(advisor, fitter.plans());
        if (screen != null) {
            return shape == null ? Optional.empty() : screen.shortfall(shape);
        }
        Judge judge = Judge.of(advisor);
        if (judge != null) {
            return shape == null ? Optional.empty() : judge.shortfall(fitter.plans());
        }
        if (shape == null) {
            return Optional.of(
                    new Misuse(
                            "Risky cannot see into its "
                                    + ReturnShape.returnType(method, beanClass)
                                            .toClass()
                                            .getSimpleName() + ", so an Err is committed and cached like an Ok.",
                            "Put the transaction or the cache on a method that returns the Result itself, or a Mono of it. To fail a stream at its first Err, map it with Result::unwrap."));
        }
        Guard guard = fitter.guardOf(advisor);
        if (guard == null) {
            return Optional.of(new Misuse(
                    "JCache's annotations take an Err for a success, and store it or evict on it.",
                    "Use Spring's @Cacheable, @CachePut and @CacheEvict, which work on a JCache provider too."));
        }
        return guard.shortfall(advisor.getAdvice(), method, beanClass, shape);
    }

    private static boolean isJCache(Advice advice) {
        return ClassUtils.getUserClass(advice).getName().equals(JCACHE);
    }
}
