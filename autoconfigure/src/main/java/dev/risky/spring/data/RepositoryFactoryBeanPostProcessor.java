package dev.risky.spring.data;

import static java.util.Objects.requireNonNull;

import dev.risky.Result;
import dev.risky.spring.MisuseException;
import dev.risky.spring.MisuseException.Misuse;
import dev.risky.spring.Names;
import dev.risky.spring.compat.ForeignMember;
import dev.risky.spring.diagnostics.UnsupportedUsage;
import dev.risky.spring.diagnostics.UnsupportedUsageReporter;
import dev.risky.spring.returns.PlainTypes;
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
import org.springframework.data.repository.core.RepositoryInformation;
import org.springframework.data.repository.core.support.ReactiveRepositoryFactorySupport;
import org.springframework.data.repository.core.support.RepositoryFactoryBeanSupport;
import org.springframework.data.repository.util.QueryExecutionConverters;

/** Adds advice to each repository whose methods need a Result made for them. Other repositories are untouched. */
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
                    repositories -> repositories.addRepositoryProxyPostProcessor((proxy, repository) ->
                            advise(proxy, repository, repositories instanceof ReactiveRepositoryFactorySupport)));
        }
        return bean;
    }

    /**
     * Adds the advice. {@code RepositoryFactorySupport.getRepository} calls this just before it resolves the query
     * methods.
     */
    private void advise(ProxyFactory proxy, RepositoryInformation repository, boolean isReactive) {
        Map<Method, MethodInterceptor> queries = new HashMap<>();
        MisuseException.checkAll(withResults(repository.getRepositoryInterface()), method -> {
            RepositoryMethod declared = new RepositoryMethod(method, repository, isReactive);
            if (declared.getsPlainValue()) {
                registerResultAsWrapperType();
                queries.put(method, adviceFor(declared));
            }
        });
        if (!queries.isEmpty()) {
            proxy.addAdvice(
                    (MethodInterceptor) call -> queries.getOrDefault(call.getMethod(), MethodInvocation::proceed)
                            .invoke(call));
        }
    }

    private MethodInterceptor adviceFor(RepositoryMethod declared) {
        Misuse misuse = declared.misuse();
        if (misuse == null) {
            return new ResultQueryMethodInterceptor(requireNonNull(declared.shape()));
        }
        reporter.refuse(UnsupportedUsage.of(
                declared.repository().getRepositoryInterface(), declared.method(), misuse, Set.of()));
        return MethodInvocation::proceed;
    }

    private static List<Method> withResults(Class<?> repository) {
        return Stream.of(repository.getMethods())
                .filter(method -> !method.isDefault()
                        && !Names.isOfSpring(method.getDeclaringClass().getName()))
                .filter(method -> PlainTypes.resultIn(ReturnShape.returnType(method, repository)) != null)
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
