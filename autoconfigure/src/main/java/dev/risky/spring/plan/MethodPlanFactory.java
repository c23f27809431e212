package dev.risky.spring.plan;

import static java.util.Objects.requireNonNull;

import dev.risky.annotation.CommitOnErr;
import dev.risky.annotation.Risky;
import dev.risky.spring.MisuseException;
import dev.risky.spring.Names;
import dev.risky.spring.conversion.Conversion;
import dev.risky.spring.conversion.ConversionRules;
import dev.risky.spring.diagnostics.UnsupportedUsage;
import dev.risky.spring.problem.FromVariant;
import dev.risky.spring.returns.ReturnShape;
import dev.risky.spring.tap.Taps;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.core.KotlinDetector;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.io.support.SpringFactoriesLoader;
import org.springframework.util.CollectionUtils;
import org.springframework.util.function.SingletonSupplier;

/** Resolves and checks the plan of one method. */
final class MethodPlanFactory {

    static final Set<String> ANNOTATIONS = Set.of("Risky", "HappyPath", "ErrorPath", "CommitOnErr");

    private static final @Nullable TestHook TEST_HOOK = CollectionUtils.firstElement(
            SpringFactoriesLoader.loadFactories(TestHook.class, TestHook.class.getClassLoader()));

    /**
     * A method, with the class against which its annotations and generics are resolved.
     *
     * @param calledOn the bean's own class, which differs from {@code beanClass} for a repository's fragment
     */
    private record Subject(Method method, Class<?> beanClass, Class<?> calledOn) {

        Class<?> owner() {
            return MethodDeclarations.owner(method, beanClass);
        }

        /** Returns a plan with these parts, or null if the method cannot return a Result. */
        @Nullable
        MethodPlan plan(
                @Nullable Class<?> errorType,
                MethodPlan.@Nullable Converting converting,
                Taps taps,
                List<Class<?>> commits) {
            ReturnShape shape = ReturnShape.of(method, beanClass);
            String name = Names.of(owner(), method);
            return shape == null
                    ? null
                    : new MethodPlan(method, name, shape, errorType, converting, taps, commits, null);
        }

        <A extends Annotation> Optional<A> find(Class<A> type) {
            Optional<A> own = MethodDeclarations.find(type, method, beanClass);
            return own.isPresent() || calledOn == beanClass ? own : MethodDeclarations.find(type, method, calledOn);
        }
    }

    private final MethodPlanRegistry registry;
    private final SingletonSupplier<List<Conversion>> translators;
    private final SingletonSupplier<AspectSettings> aspects;

    private final Map<List<?>, ConversionRules> rules = new ConcurrentHashMap<>();

    MethodPlanFactory(MethodPlanRegistry registry) {
        this.registry = registry;
        this.translators = SingletonSupplier.of(() -> Conversion.ofTranslators(registry.beans()));
        this.aspects = SingletonSupplier.of(() -> AspectSettings.of(registry.beans()));
    }

    /** Returns the method's plan, or null if the method cannot return a Result. */
    @Nullable
    MethodPlan plan(Method method, Class<?> beanClass) {
        Class<?> fragment = RepositoryFragments.implementing(method, beanClass, registry.beans());
        Subject subject = fragment != null && MethodDeclarations.mayBeAnnotated(fragment)
                ? new Subject(MethodDeclarations.specific(method, fragment), fragment, beanClass)
                : new Subject(method, beanClass, beanClass);
        try {
            return plan(subject);
        } catch (MisuseException refused) {
            List<UnsupportedUsage> usages = refused.misuses().stream()
                    .map(misuse -> UnsupportedUsage.of(subject.owner(), subject.method(), misuse, ANNOTATIONS))
                    .toList();
            registry.reporter().refuseAll(usages);
            // If risky.allow accepts the method, it runs without its annotations, but its Err still rolls back and is
            // not cached.
            return subject.plan(null, null, Taps.NONE, List.of());
        }
    }

    /** Plans a call that names its error type in an argument. */
    MethodPlan planCall(Method method, Class<?> errorType) {
        Subject subject = new Subject(method, method.getDeclaringClass(), method.getDeclaringClass());
        return requireNonNull(
                subject.plan(errorType, converting(implied(), subject, errorType, null), Taps.NONE, List.of()));
    }

    private @Nullable MethodPlan plan(Subject subject) {
        Method method = subject.method();
        Class<?> beanClass = subject.beanClass();
        boolean advisesItself = SelfAdvisedInterfaces.isSelfAdvisedProxy(beanClass);
        Optional<Risky> risky = advisesItself ? Optional.empty() : risky(subject);
        boolean tapped = !advisesItself
                && MethodDeclarations.isTapped(method, beanClass)
                && aspects.obtain().taps();
        CommitOnErr commits = AnnotatedElementUtils.findMergedAnnotation(method, CommitOnErr.class);
        ReturnShape shape = ReturnShape.of(method, beanClass);
        if (tapped || commits != null) {
            SignatureValidator.check(method, beanClass, tapped);
        }
        if (shape == null && risky.isEmpty()) {
            return null;
        }
        ResolvableType result = shape == null ? null : shape.resultType();
        Class<?> errorType = result == null ? null : SignatureValidator.errorType(result, method, beanClass);
        if (errorType != null) {
            FromVariant.in(errorType);
        }
        MethodPlan.Converting converting = null;
        if (risky.isPresent()) {
            SignatureValidator.check(method, beanClass, true);
            checkAspectsApply(beanClass);
            converting = converting(
                    risky.get(),
                    subject,
                    SignatureValidator.known(errorType),
                    TEST_HOOK == null
                            ? null
                            : TEST_HOOK.forMethod(
                                    subject.owner(), method, requireNonNull(shape), registry.catalogue()));
        }
        Taps taps = Taps.NONE;
        if (tapped) {
            checkAspectsApply(beanClass);
            taps = Taps.resolve(
                    subject.owner(),
                    method,
                    requireNonNull(result),
                    registry.beans(),
                    tap -> MethodMeters.in(registry.beans()).tapFailures(subject.owner(), method, tap),
                    registry::currentEnd);
        }
        if (commits != null && errorType != null) {
            SignatureValidator.checkCommitsOn(commits, errorType);
        }
        List<Class<?>> commitsOn = subject.find(CommitOnErr.class)
                .map(found -> found.value().length == 0 ? List.<Class<?>>of(Object.class) : List.of(found.value()))
                .orElse(List.of());
        return subject.plan(errorType, converting, taps, commitsOn);
    }

    private Optional<Risky> risky(Subject subject) {
        Optional<Risky> declared = subject.find(Risky.class);
        if (!SelfAdvisedInterfaces.isSelfAdvised(subject.beanClass())) {
            return aspects.obtain().converts() ? declared : Optional.empty();
        }
        return MethodDeclarations.isReachable(subject.method())
                        && MethodDeclarations.returnsBareResult(subject.method(), subject.beanClass())
                ? declared.or(() -> Optional.of(implied()))
                : declared;
    }

    private MethodPlan.Converting converting(
            Risky risky, Subject subject, Class<?> errorType, TestHook.@Nullable OfMethod testHook) {
        List<Class<? extends Throwable>> except = new ArrayList<>(List.of(risky.except()));
        if (KotlinDetector.isSuspendingFunction(subject.method())) {
            // A cancelled coroutine must end, so its CancellationException is never converted.
            except.add(CancellationException.class);
        }
        return new MethodPlan.Converting(
                rules(errorType, except),
                MethodMeters.in(registry.beans()).calls(subject.owner(), subject.method(), errorType),
                registry.catalogue(),
                registry.errorReporter(),
                testHook);
    }

    /**
     * Returns the rules, which methods with the same error type and exclusions share. No lock is held, because finding
     * the translators may create beans.
     */
    private ConversionRules rules(Class<?> errorType, List<Class<? extends Throwable>> except) {
        ConversionRules known = rules.get(List.of(errorType, except));
        if (known == null) {
            registry.catalogue().declare(errorType);
            known = new ConversionRules(errorType, except, translators.obtain(), registry.catalogue());
            rules.put(List.of(errorType, except), known);
        }
        return known;
    }

    private void checkAspectsApply(Class<?> beanClass) {
        if (!SelfAdvisedInterfaces.isSelfAdvised(beanClass)) {
            aspects.obtain().checkTheyCanRun();
        }
    }

    private static Risky implied() {
        return MergedAnnotation.of(Risky.class).synthesize();
    }
}
