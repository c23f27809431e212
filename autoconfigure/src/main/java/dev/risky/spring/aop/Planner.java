package dev.risky.spring.aop;

import dev.risky.annotation.CommitOnErr;
import dev.risky.annotation.Risky;
import dev.risky.spring.MisuseException;
import dev.risky.spring.Names;
import dev.risky.spring.problem.ErrorCatalogue;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.util.function.SingletonSupplier;

/** Resolves and checks the plan of one method. */
final class Planner {

    private static final Risky IMPLIED = MergedAnnotation.of(Risky.class).synthesize();

    private final ConfigurableListableBeanFactory beans;
    private final SingletonSupplier<List<Conversion>> translators;
    private final SingletonSupplier<AspectSetUp> aspects;

    Planner(ConfigurableListableBeanFactory beans) {
        this.beans = beans;
        this.translators = SingletonSupplier.of(() -> Conversion.ofTranslators(beans));
        this.aspects = SingletonSupplier.of(() -> AspectSetUp.of(beans));
    }

    /** Empty for a method that neither returns a Result nor is annotated. */
    Optional<MethodPlan> plan(Method method, Class<?> beanClass) {
        Class<?> owner = Proxy.isProxyClass(beanClass) ? method.getDeclaringClass() : beanClass;
        String name = Names.of(owner, method);
        try {
            boolean advisesItself = Boundaries.isProxyOfOne(beanClass);
            Optional<Risky> risky = advisesItself ? Optional.empty() : risky(method, beanClass);
            boolean tapped = !advisesItself && aspects.obtain().taps() && Declarations.isTapped(method);
            if (risky.isPresent() || tapped || AnnotatedElementUtils.hasAnnotation(method, CommitOnErr.class)) {
                Signatures.check(method, beanClass);
            }
            ResolvableType result = Declarations.resultType(method, beanClass);
            if (result == null) {
                return Optional.empty();
            }
            Class<?> errorType = Signatures.errorType(result, beanClass);
            ConversionRules rules = null;
            MethodMeters.Calls calls = MethodMeters.NONE.calls(owner, method, Object.class);
            if (risky.isPresent()) {
                checkAspectsApply(beanClass);
                rules = rules(risky.get(), Signatures.known(errorType));
                calls = meters().calls(owner, method, Signatures.known(errorType));
            }
            Taps taps = Taps.NONE;
            if (tapped) {
                checkAspectsApply(beanClass);
                taps = Taps.resolve(owner, method, result, beans, meters());
            }
            boolean async = Declarations.isStage(ResolvableType.forMethodReturnType(method, beanClass));
            return Optional.of(new MethodPlan(
                    method, name, async, errorType, rules, calls, taps, commitsOn(method, beanClass, errorType)));
        } catch (MisuseException misuse) {
            throw misuse.in(name);
        }
    }

    /** For a call that names its error type in an argument. */
    MethodPlan planCall(Method method, Class<?> errorType) {
        Class<?> owner = method.getDeclaringClass();
        return new MethodPlan(
                method,
                Names.of(owner, method),
                false,
                errorType,
                rules(IMPLIED, errorType),
                meters().calls(owner, method, errorType),
                Taps.NONE,
                List.of());
    }

    private Optional<Risky> risky(Method method, Class<?> beanClass) {
        Optional<Risky> declared = Declarations.find(Risky.class, method, beanClass);
        if (!Boundaries.isBoundary(beanClass)) {
            return aspects.obtain().converts() ? declared : Optional.empty();
        }
        return Declarations.isReachable(method) && Declarations.returnsResult(method, beanClass)
                ? declared.or(() -> Optional.of(IMPLIED))
                : declared;
    }

    private ConversionRules rules(Risky risky, Class<?> errorType) {
        ErrorCatalogue catalogue = beans.getBean(ErrorCatalogue.class);
        catalogue.declare(errorType);
        return new ConversionRules(errorType, List.of(risky.except()), translators.obtain(), catalogue);
    }

    private static List<Class<?>> commitsOn(Method method, Class<?> beanClass, @Nullable Class<?> errorType) {
        CommitOnErr own = AnnotatedElementUtils.findMergedAnnotation(method, CommitOnErr.class);
        if (own != null && errorType != null) {
            MisuseException.checkAll(List.of(own.value()), listed -> {
                if (!errorType.isAssignableFrom(listed)
                        && !listed.isAssignableFrom(errorType)
                        && !listed.isInterface()) {
                    throw new MisuseException(
                            "@CommitOnErr lists " + listed.getName() + ", which is no " + errorType.getName() + ".",
                            "List variants of the method's error type.");
                }
            });
        }
        return Declarations.find(CommitOnErr.class, method, beanClass)
                .map(found -> found.value().length == 0 ? List.<Class<?>>of(Object.class) : List.of(found.value()))
                .orElse(List.of());
    }

    private void checkAspectsApply(Class<?> beanClass) {
        if (!Boundaries.isBoundary(beanClass)) {
            aspects.obtain().checkTheyCanRun();
        }
    }

    private MethodMeters meters() {
        return beans.getBeanProvider(MethodMeters.class).getIfAvailable(() -> MethodMeters.NONE);
    }
}
