package dev.risky.spring.plan;

import static java.util.Objects.requireNonNull;

import dev.risky.annotation.CommitOnErr;
import dev.risky.annotation.Risky;
import dev.risky.spring.MisuseException;
import dev.risky.spring.Names;
import dev.risky.spring.conversion.Conversion;
import dev.risky.spring.conversion.ConversionRules;
import dev.risky.spring.diagnostics.UnsupportedUsage;
import dev.risky.spring.diagnostics.UnsupportedUsageReporter;
import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.problem.FromVariant;
import dev.risky.spring.report.ErrorReporter;
import dev.risky.spring.returns.ReturnShape;
import dev.risky.spring.tap.Taps;
import dev.risky.spring.tap.TransactionEnds;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.KotlinDetector;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.util.function.SingletonSupplier;

/** Resolves and checks the plan of one method. */
final class MethodPlanFactory {

    static final Set<String> ANNOTATIONS = Set.of("Risky", "HappyPath", "ErrorPath", "CommitOnErr");

    /**
     * A method, with the class against which its annotations and generics are resolved.
     *
     * @param calledOn the bean's own class, which differs from {@code beanClass} for a repository's fragment
     */
    private record Subject(Method method, Class<?> beanClass, Class<?> calledOn) {

        Class<?> owner() {
            return MethodDeclarations.owner(method, beanClass);
        }

        String name() {
            return Names.of(owner(), method);
        }

        <A extends Annotation> Optional<A> find(Class<A> type) {
            Optional<A> own = MethodDeclarations.find(type, method, beanClass);
            return own.isPresent() || calledOn == beanClass ? own : MethodDeclarations.find(type, method, calledOn);
        }
    }

    private final ConfigurableListableBeanFactory beans;
    private final UnsupportedUsageReporter reporter;
    private final Function<@Nullable Object, TransactionEnds.End> ends;
    private final SingletonSupplier<List<Conversion>> translators;
    private final SingletonSupplier<AspectSettings> aspects;

    private final Map<List<?>, ConversionRules> rules = new ConcurrentHashMap<>();
    private volatile @Nullable ErrorCatalogue catalogue;
    private volatile @Nullable MethodMeters meters;

    MethodPlanFactory(
            ConfigurableListableBeanFactory beans,
            UnsupportedUsageReporter reporter,
            Function<@Nullable Object, TransactionEnds.End> ends) {
        this.beans = beans;
        this.reporter = reporter;
        this.ends = ends;
        this.translators = SingletonSupplier.of(() -> Conversion.ofTranslators(beans));
        this.aspects = SingletonSupplier.of(() -> AspectSettings.of(beans));
    }

    /** Returns the method's plan, or empty if the method cannot return a Result. */
    Optional<MethodPlan> plan(Method method, Class<?> beanClass) {
        Class<?> fragment =
                Proxy.isProxyClass(beanClass) ? RepositoryFragments.implementing(method, beanClass, beans) : null;
        Subject subject = fragment != null && MethodDeclarations.mayBeAnnotated(fragment)
                ? new Subject(MethodDeclarations.specific(method, fragment), fragment, beanClass)
                : new Subject(method, beanClass, beanClass);
        try {
            return plan(subject);
        } catch (MisuseException refused) {
            reporter.refuseAll(refused.misuses().stream()
                    .map(misuse -> UnsupportedUsage.of(subject.owner(), subject.method(), misuse, ANNOTATIONS))
                    .toList());
            return withoutAnnotations(subject);
        }
    }

    /**
     * Plans a method that would stop start-up, but that {@code risky.allow} accepts. The method runs without its
     * annotations, but its Err still rolls back and is not cached.
     */
    private static Optional<MethodPlan> withoutAnnotations(Subject subject) {
        return Optional.ofNullable(ReturnShape.of(subject.method(), subject.beanClass()))
                .map(shape ->
                        new MethodPlan(subject.method(), subject.name(), shape, null, null, Taps.NONE, List.of()));
    }

    /** Plans a call that names its error type in an argument. */
    MethodPlan planCall(Method method, Class<?> errorType) {
        Subject subject = new Subject(method, method.getDeclaringClass(), method.getDeclaringClass());
        return new MethodPlan(
                method,
                subject.name(),
                requireNonNull(ReturnShape.of(method, subject.beanClass())),
                errorType,
                converting(implied(), subject, errorType),
                Taps.NONE,
                List.of());
    }

    private Optional<MethodPlan> plan(Subject subject) {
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
            return Optional.empty();
        }
        ResolvableType result = shape == null ? null : shape.resultType();
        Class<?> errorType = result == null ? null : SignatureValidator.errorType(result, method, beanClass);
        if (errorType != null) {
            FromVariant.in(errorType);
        }
        MethodPlan.Converting converting = risky.isEmpty() ? null : checkedConverting(risky.get(), subject, errorType);
        Taps taps = Taps.NONE;
        if (tapped) {
            checkAspectsApply(beanClass);
            taps = Taps.resolve(
                    subject.owner(),
                    method,
                    requireNonNull(result),
                    beans,
                    tap -> meters().tapFailures(subject.owner(), method, tap),
                    ends);
        }
        if (commits != null && errorType != null) {
            SignatureValidator.checkCommitsOn(commits, errorType);
        }
        List<Class<?>> commitsOn = subject.find(CommitOnErr.class)
                .map(found -> found.value().length == 0 ? List.<Class<?>>of(Object.class) : List.of(found.value()))
                .orElse(List.of());
        return Optional.of(
                new MethodPlan(method, subject.name(), requireNonNull(shape), errorType, converting, taps, commitsOn));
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

    private MethodPlan.Converting checkedConverting(Risky risky, Subject subject, @Nullable Class<?> errorType) {
        SignatureValidator.check(subject.method(), subject.beanClass(), true);
        checkAspectsApply(subject.beanClass());
        return converting(risky, subject, SignatureValidator.known(errorType));
    }

    private MethodPlan.Converting converting(Risky risky, Subject subject, Class<?> errorType) {
        List<Class<? extends Throwable>> except = new ArrayList<>(List.of(risky.except()));
        if (KotlinDetector.isSuspendingFunction(subject.method())) {
            // A cancelled coroutine must end, so its CancellationException is never converted.
            except.add(CancellationException.class);
        }
        return new MethodPlan.Converting(
                rules(errorType, except),
                meters().calls(subject.owner(), subject.method(), errorType),
                catalogue(),
                errorReporter());
    }

    /**
     * Returns the rules, which methods with the same error type and exclusions share. No lock is held, because finding
     * the translators may create beans.
     */
    private ConversionRules rules(Class<?> errorType, List<Class<? extends Throwable>> except) {
        ConversionRules known = rules.get(List.of(errorType, except));
        if (known == null) {
            catalogue().declare(errorType);
            known = new ConversionRules(errorType, except, translators.obtain(), catalogue());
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

    /** Looks up the catalogue without holding a lock, because creating that bean may plan other methods. */
    ErrorCatalogue catalogue() {
        ErrorCatalogue known = catalogue;
        if (known == null) {
            catalogue = known = beans.getBean("riskyErrorCatalogue", ErrorCatalogue.class);
        }
        return known;
    }

    ErrorReporter errorReporter() {
        return beans.getBean(ErrorReporter.BEAN_NAME, ErrorReporter.class);
    }

    private MethodMeters meters() {
        MethodMeters known = meters;
        if (known == null) {
            meters = known = MethodMeters.in(beans);
        }
        return known;
    }
}
