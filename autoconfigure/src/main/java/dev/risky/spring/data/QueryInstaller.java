package dev.risky.spring.data;

import static java.util.Objects.requireNonNull;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.spring.MisuseException;
import dev.risky.spring.MisuseException.Misuse;
import dev.risky.spring.compat.ForeignMember;
import dev.risky.spring.diagnostics.UnsupportedUsage;
import dev.risky.spring.diagnostics.UnsupportedUsageReporter;
import dev.risky.spring.plan.ReturnShape;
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

/** Advises the repositories that have a query method with a Result, and no others. */
final class QueryInstaller implements BeanPostProcessor, PriorityOrdered {

    private final UnsupportedUsageReporter reporter;

    QueryInstaller(UnsupportedUsageReporter reporter) {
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

    /** Spring Data asks for this just before it reads the query methods. */
    private void advise(ProxyFactory proxy, RepositoryInformation repository) {
        Map<Method, MethodInterceptor> queries = new HashMap<>();
        MisuseException.checkAll(withResults(repository.getRepositoryInterface()), method -> {
            if (repository.isQueryMethod(method)) {
                queries.put(method, adviceFor(method, repository.getRepositoryInterface()));
            }
        });
        if (!queries.isEmpty()) {
            lookIntoResults();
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
            return new QueryResult(returned.getGeneric(0));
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

    /** Spring Data would take a Result for a projection. Its list of wrappers, which has Vavr's Try, is not open to others. */
    private static synchronized void lookIntoResults() {
        if (!QueryExecutionConverters.supports(Result.class)) {
            @SuppressWarnings("unchecked") // This is the declared type of the field.
            Set<Object> wrappers = (Set<Object>) requireNonNull(ForeignMember.DATA_WRAPPER_TYPES.get(null));
            wrappers.add(QueryExecutionConverters.WrapperType.singleValue(Result.class));
            ((Map<?, ?>) requireNonNull(ForeignMember.DATA_WRAPPER_CACHE.get(null))).clear();
        }
    }

    /** Early, since another post-processor may need a repository. */
    @Override
    public int getOrder() {
        return LOWEST_PRECEDENCE;
    }
}
