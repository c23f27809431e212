package dev.risky.spring.client.feign;

import dev.risky.Result;
import dev.risky.spring.Internal;
import dev.risky.spring.aop.SelfAdvisingMethodInterceptor;
import dev.risky.spring.client.ClientResponses;
import dev.risky.spring.plan.MethodPlanRegistry;
import dev.risky.spring.plan.SelfAdvisedInterfaces;
import feign.Capability;
import feign.Client;
import feign.InvocationHandlerFactory;
import feign.codec.Decoder;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import org.springframework.aop.framework.ProxyFactory;

/**
 * Adapts the methods of a Feign client that return a Result. A success becomes an Ok in the decoder. A failure stays
 * Feign's exception until it has passed the retryer, the circuit breaker and the other capabilities, and only then
 * becomes an Err. Feign calls a capability by reflection, so the class is public.
 */
@Internal
public final class ResultCapability implements Capability {

    private final ClientResponses responses;
    private final FeignClientValidator validator;
    private final MethodPlanRegistry plans;

    ResultCapability(ClientResponses responses, FeignClientValidator validator, MethodPlanRegistry plans) {
        this.responses = responses;
        this.validator = validator;
        this.plans = plans;
    }

    static boolean returnsResults(Class<?> clientType) {
        return Arrays.stream(clientType.getMethods()).anyMatch(method -> method.getReturnType() == Result.class);
    }

    @Override
    public Client enrich(Client client) {
        return new ErrorBodyLimitingClient(client, responses);
    }

    @Override
    public Decoder enrich(Decoder decoder) {
        return new OkDecoder(decoder);
    }

    @Override
    public InvocationHandlerFactory enrich(InvocationHandlerFactory factory) {
        return (target, dispatch) -> advise(factory.create(target, dispatch), target.type());
    }

    /** Returns the handler of a Spring proxy, which has the advice that converts, counts and taps. */
    private InvocationHandler advise(InvocationHandler plain, Class<?> clientType) {
        validator.registerAdapted(clientType);
        if (!returnsResults(clientType)) {
            return plain;
        }
        SelfAdvisedInterfaces.add(clientType);
        ProxyFactory proxy =
                new ProxyFactory(clientType, new ErrDecodingMethodInterceptor(plain, clientType, responses));
        SelfAdvisingMethodInterceptor.addTo(proxy, clientType, plans);
        return Proxy.getInvocationHandler(proxy.getProxy(clientType.getClassLoader()));
    }
}
