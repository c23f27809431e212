package dev.risky.spring.data;

import static java.util.Objects.requireNonNull;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.spring.MisuseException;
import dev.risky.spring.MisuseException.Misuse;
import dev.risky.spring.compat.ForeignMember;
import dev.risky.spring.diagnostics.UnsupportedUsage;
import dev.risky.spring.diagnostics.UnsupportedUsageReporter;
import dev.risky.spring.returns.ReturnShape;
import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.core.PriorityOrdered;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.data.repository.core.RepositoryInformation;
import org.springframework.data.repository.core.support.RepositoryFactoryBeanSupport;
import org.springframework.data.repository.util.QueryExecutionConverters;

/** Adds advice to each repository that has a query method returning a Result. Other repositories are untouched. */
final class RepositoryFactoryBeanPostProcessor implements BeanPostProcessor, PriorityOrdered {

    private final UnsupportedUsageReporter reporter;

    RepositoryFactoryBeanPostProcessor(UnsupportedUsageReporter reporter) {
        this.reporter = reporter;
    }

    @Override
    public Object postProcessBeforeInitialization(Object bean, String beanName) {
        if (bean instanceof RepositoryFactoryBeanSupport<?, ?, ?> factory
                && !withResults(factory.getObjectType()).isEmpty()) {
            factory.addRepositoryFactoryCustomizer(
                    repositories -> repositories.addRepositoryProxyPostProcessor(this::advise));
        }
        return bean;
    }

    /**
     * Adds the advice. {@code RepositoryFactorySupport.getRepository} calls this just before it resolves the query
     * methods.
     */
    private void advise(ProxyFactory proxy, RepositoryInformation repository) {
        Map<Method, MethodInterceptor> queries = new HashMap<>();
        MisuseException.checkAll(withResults(repository.getRepositoryInterface()), method -> {
            if (repository.isQueryMethod(method)) {
                queries.put(method, adviceFor(method, repository.getRepositoryInterface()));
            }
        });
        if (!queries.isEmpty()) {
            registerResultAsWrapperType();
            proxy.addAdvice(
                    (MethodInterceptor) call -> queries.getOrDefault(call.getMethod(), MethodInvocation::proceed)
                            .invoke(call));
        }
    }

    private MethodInterceptor adviceFor(Method method, Class<?> repository) {
        ResolvableType returned = ReturnShape.returnType(method, repository);
        if (returned.toClass() == Result.class
                && returned.getGeneric(1).toClass() == Failure.class
                && !isModifying(method)) {
            return new ResultQueryMethodInterceptor(returned.getGeneric(0));
        }
        Misuse misuse = new Misuse(
                "a query method can give only a Result<T, Failure>, with nothing around it, and cannot be @Modifying.",
                "Declare the plain type, and make the Result in a default method that calls it.");
        reporter.refuse(UnsupportedUsage.of(repository, method, misuse, Set.of()));
        return MethodInvocation::proceed;
    }

    private static boolean isModifying(Method method) {
        return MergedAnnotations.from(method).stream()
                .anyMatch(found -> found.getType().getSimpleName().equals("Modifying"));
    }

    private static List<Method> withResults(Class<?> repository) {
        return Stream.of(repository.getMethods())
                .filter(method -> !method.isDefault()
                        && !method.getDeclaringClass().getName().startsWith("org.springframework."))
                .filter(method -> {
                    ReturnShape shape = ReturnShape.of(method, repository);
                    return shape != null && shape.resultType() != null;
                })
                .toList();
    }

    /**
     * Registers Result as a wrapper type, because Spring Data would otherwise treat it as a projection.
     * {@code QueryExecutionConverters} lists wrappers such as Vavr's {@code Try} but has no way to add one, so its
     * private fields are changed.
     */
    private static synchronized void registerResultAsWrapperType() {
        if (!QueryExecutionConverters.supports(Result.class)) {
            @SuppressWarnings("unchecked") // The field is a Set, and its element type is erased.
            Set<Object> wrappers = (Set<Object>) requireNonNull(ForeignMember.DATA_WRAPPER_TYPES.get(null));
            wrappers.add(QueryExecutionConverters.WrapperType.singleValue(Result.class));
            ((Map<?, ?>) requireNonNull(ForeignMember.DATA_WRAPPER_CACHE.get(null))).clear();
        }
    }

    /**
     * Being {@code PriorityOrdered} registers this post-processor early, because another may depend on a repository.
     */
    @Override
    public int getOrder() {
        return LOWEST_PRECEDENCE;
    }
}
