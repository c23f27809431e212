package dev.risky.spring.openapi;

import static java.util.Objects.requireNonNull;

import dev.risky.spring.compat.ForeignMember;
import dev.risky.spring.http.DeclaredResult;
import io.swagger.v3.oas.models.Components;
import io.swagger.v3.oas.models.Operation;
import io.swagger.v3.oas.models.media.Content;
import io.swagger.v3.oas.models.responses.ApiResponse;
import io.swagger.v3.oas.models.responses.ApiResponses;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springdoc.core.models.MethodAttributes;
import org.springdoc.core.service.GenericResponseService;
import org.springframework.aop.framework.AbstractAdvisingBeanPostProcessor;
import org.springframework.aop.support.NameMatchMethodPointcutAdvisor;
import org.springframework.core.MethodParameter;
import org.springframework.http.HttpStatus;
import org.springframework.util.ClassUtils;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.method.HandlerMethod;

/**
 * Shows springdoc each handler as if it returned the plain value, so that it describes a success as it always does. It
 * also notes which handlers springdoc has described.
 */
@SuppressWarnings("serial")
final class ResponseServiceBeanPostProcessor extends AbstractAdvisingBeanPostProcessor {

    private static final List<Class<?>> PARAMETERS =
            List.of(Components.class, HandlerMethod.class, Operation.class, MethodAttributes.class);

    private final Set<Method> described = ConcurrentHashMap.newKeySet();

    ResponseServiceBeanPostProcessor() {
        NameMatchMethodPointcutAdvisor responses = new NameMatchMethodPointcutAdvisor((MethodInterceptor) this::build);
        responses.setMappedName("build");
        this.advisor = responses;
        setProxyTargetClass(true);
    }

    boolean hasDescribed(HandlerMethod handler) {
        return described.contains(handler.getMethod());
    }

    @Override
    protected boolean isEligible(Class<?> beanClass) {
        boolean isEligible = GenericResponseService.class.isAssignableFrom(beanClass);
        if (isEligible && !ClassUtils.hasMethod(beanClass, "build", PARAMETERS.toArray(Class<?>[]::new))) {
            throw ForeignMember.SPRINGDOC_BUILD_RESPONSES.missing();
        }
        return isEligible;
    }

    private @Nullable Object build(MethodInvocation call) throws Throwable {
        if (!PARAMETERS.equals(List.of(call.getMethod().getParameterTypes()))) {
            return call.proceed();
        }
        Object[] arguments = call.getArguments();
        HandlerMethod handler = (HandlerMethod) arguments[1];
        described.add(handler.getMethod());
        DeclaredResult result = DeclaredResult.of(handler).orElse(null);
        if (result == null) {
            return call.proceed();
        }
        MethodParameter plain = result.plainType(handler);
        arguments[1] = new HandlerMethod(handler) {
            @Override
            public MethodParameter getReturnType() {
                return plain;
            }
        };
        ApiResponses responses = (ApiResponses) requireNonNull(call.proceed());
        // If annotations document only errors, springdoc puts the success's schema under those statuses, where problems
        // will replace it. So the success needs a response of its own.
        if (!DocumentedHandlers.hasSuccess(responses) && !responses.containsKey(ApiResponses.DEFAULT)) {
            ResponseStatus named = DeclaredResult.namedStatus(handler);
            HttpStatus status = named == null ? HttpStatus.OK : named.code();
            MethodAttributes attributes = (MethodAttributes) arguments[3];
            Content content = ((GenericResponseService) requireNonNull(call.getThis()))
                    .buildContent(
                            (Components) arguments[0],
                            handler.getMethod().getAnnotations(),
                            attributes.getMethodProduces(),
                            attributes.getJsonViewAnnotation(),
                            plain.getGenericParameterType());
            responses.put(
                    String.valueOf(status.value()),
                    new ApiResponse().description(status.getReasonPhrase()).content(content));
        }
        return responses;
    }
}
