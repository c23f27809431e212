package dev.risky.spring.compat;

import dev.risky.spring.Internal;
import dev.risky.spring.MisuseException;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.net.URL;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * A field, method or class of another library that is not its public API, and that Risky needs all the same. Each constant
 * names the upstream class, and says why no public way will do.
 *
 * <pre>{@code
 * ForeignMember.DATA_WRAPPER_TYPES.require(); // while the application starts, once it is known to need this
 * Object types = ForeignMember.DATA_WRAPPER_TYPES.get(null);
 * }</pre>
 *
 * <p>If an upgrade removes one, start-up fails and names the library's version. No guarantee is lost in silence.
 */
@Internal
public enum ForeignMember {

    // Spring AOP

    /** {@code Advised} has no setter for the advisor chain factory, and this is the only way to the object that has one. */
    JDK_PROXY_CONFIG("org.springframework.aop.framework.JdkDynamicAopProxy", "advised"),

    /** As {@link #JDK_PROXY_CONFIG}, for a class-based proxy. */
    CGLIB_PROXY_CONFIG("org.springframework.aop.framework.CglibAopProxy$DynamicAdvisedInterceptor", "advised"),

    /** A frozen proxy keeps each method's chain in one of these, and never asks the chain factory again. */
    CGLIB_FIXED_CHAIN("org.springframework.aop.framework.CglibAopProxy$FixedChainStaticTargetInterceptor"),

    // Spring's transactions
    /** {@code getSynchronizations} copies and sorts this set, which would make many calls in one transaction quadratic. */
    TRANSACTION_SYNCHRONIZATIONS(
            "org.springframework.transaction.support.TransactionSynchronizationManager", "synchronizations"),

    // Spring Data

    /** Spring Data takes any type that is not in this set for a projection, and has no way to add one. */
    DATA_WRAPPER_TYPES("org.springframework.data.repository.util.QueryExecutionConverters", "WRAPPER_TYPES"),

    /** This cache may still say that {@code Result} is not a wrapper, so Risky clears it. */
    DATA_WRAPPER_CACHE("org.springframework.data.repository.util.QueryExecutionConverters", "supportsCache"),

    // Messaging and scheduling

    /** An endpoint's factory has a public setter, and a getter that is protected. Risky wraps the factory. */
    KAFKA_HANDLER_FACTORY(
            "org.springframework.kafka.config.MethodKafkaListenerEndpoint", "getMessageHandlerMethodFactory()"),

    /** As {@link #KAFKA_HANDLER_FACTORY}. */
    RABBIT_HANDLER_FACTORY(
            "org.springframework.amqp.rabbit.listener.MethodRabbitListenerEndpoint",
            "getMessageHandlerMethodFactory()"),

    /** As {@link #KAFKA_HANDLER_FACTORY}, with no getter at all. */
    JMS_HANDLER_FACTORY("org.springframework.jms.config.MethodJmsListenerEndpoint", "messageHandlerMethodFactory"),

    /** An endpoint with a method for each payload type has no setter for those methods, which Risky swaps for a plain view's. */
    RABBIT_METHODS("org.springframework.amqp.rabbit.listener.MultiMethodRabbitListenerEndpoint", "methods"),
    /** As {@link #RABBIT_METHODS}, for the method that takes any other payload. */
    RABBIT_DEFAULT_METHOD(
            "org.springframework.amqp.rabbit.listener.MultiMethodRabbitListenerEndpoint", "defaultMethod"),
    /** A listener adapter has no public getter for the object that it calls. */
    RABBIT_ADAPTER_DELEGATE("org.springframework.amqp.rabbit.listener.adapter.MessageListenerAdapter", "delegate"),
    /** As {@link #RABBIT_ADAPTER_DELEGATE}, for the name of the method. */
    RABBIT_ADAPTER_METHOD(
            "org.springframework.amqp.rabbit.listener.adapter.MessageListenerAdapter", "defaultListenerMethod"),
    /** As {@link #RABBIT_ADAPTER_DELEGATE}, for the names of the methods that serve particular queues. */
    RABBIT_ADAPTER_METHODS_BY_QUEUE(
            "org.springframework.amqp.rabbit.listener.adapter.MessageListenerAdapter", "queueOrTagToMethodName"),
    /** As {@link #RABBIT_ADAPTER_DELEGATE}. */
    JMS_ADAPTER_DELEGATE("org.springframework.jms.listener.adapter.MessageListenerAdapter", "delegate"),
    /** As {@link #RABBIT_ADAPTER_METHOD}. */
    JMS_ADAPTER_METHOD("org.springframework.jms.listener.adapter.MessageListenerAdapter", "defaultListenerMethod"),
    /** This has a public getter, but Risky is not compiled against Spring Data Redis. */
    REDIS_ADAPTER_DELEGATE("org.springframework.data.redis.listener.adapter.MessageListenerAdapter", "delegate"),
    /** As {@link #RABBIT_ADAPTER_METHOD}. */
    REDIS_ADAPTER_METHOD(
            "org.springframework.data.redis.listener.adapter.MessageListenerAdapter", "defaultListenerMethod"),
    /** A registry tells nobody of a new container. Risky watches this map, only in a registry of the application's own. */
    KAFKA_CONTAINERS("org.springframework.kafka.config.KafkaListenerEndpointRegistry", "listenerContainers"),

    /** As {@link #KAFKA_CONTAINERS}. */
    RABBIT_CONTAINERS("org.springframework.amqp.rabbit.listener.RabbitListenerEndpointRegistry", "listenerContainers"),

    /** As {@link #KAFKA_CONTAINERS}. */
    JMS_CONTAINERS("org.springframework.jms.config.JmsListenerEndpointRegistry", "listenerContainers"),

    /** Risky adds an interceptor to the application's own, whose getter is protected before Spring Kafka 4. */
    KAFKA_BATCH_INTERCEPTOR(
            "org.springframework.kafka.listener.AbstractMessageListenerContainer", "getBatchInterceptor()"),

    /** Spring AMQP 4 only. Its retry interceptors expose neither their policy nor a way to end the retries. */
    RABBIT_STATEFUL_POLICY("org.springframework.amqp.rabbit.config.StatefulRetryOperationsInterceptor", "retryPolicy"),

    /** As {@link #RABBIT_STATEFUL_POLICY}. This template holds the policy. */
    RABBIT_STATELESS_TEMPLATE(
            "org.springframework.amqp.rabbit.config.StatelessRetryOperationsInterceptor", "retryTemplate"),

    /** Spring 7 only. Risky is compiled against Spring 6, and so cannot call the accessors. */
    RETRY_TEMPLATE_POLICY("org.springframework.core.retry.RetryTemplate", "retryPolicy"),

    /** Spring 7 only. Risky intercepts this method by its name. */
    RETRY_POLICY_TEST("org.springframework.core.retry.RetryPolicy", "shouldRetry()"),

    /** Spring has no hook around the call of a STOMP handler, so Risky catches an early return with a resolver in this map. */
    STOMP_RESOLVERS(
            "org.springframework.messaging.handler.invocation.AbstractMethodMessageHandler", "exceptionHandlerCache"),

    /** This protected method creates the resolver for every exception that is no early return. */
    STOMP_CREATE_RESOLVER(
            "org.springframework.messaging.handler.invocation.AbstractMethodMessageHandler",
            "createExceptionHandlerMethodResolverFor()"),

    /** This protected method takes the Err of an early return to the application's exception handlers. */
    STOMP_PROCESS_EXCEPTION(
            "org.springframework.messaging.handler.invocation.AbstractMethodMessageHandler",
            "processHandlerMethodException()"),

    /** The processor calls a function bean directly, and has neither a getter nor a setter for it. */
    INTEGRATION_FUNCTION("org.springframework.integration.handler.LambdaMessageProcessor", "target"),

    /** An inbound channel adapter has a setter for the bean that it polls, but no getter. */
    INTEGRATION_SOURCE_OBJECT("org.springframework.integration.endpoint.MethodInvokingMessageSource", "object"),

    /** As {@link #INTEGRATION_SOURCE_OBJECT}, for the method. */
    INTEGRATION_SOURCE_METHOD("org.springframework.integration.endpoint.MethodInvokingMessageSource", "method"),

    /** Spring Batch 5 only. A method adapter has no public getter for the bean that it calls. */
    BATCH_5_TARGET_OBJECT("org.springframework.batch.item.adapter.AbstractMethodInvokingDelegator", "targetObject"),

    /** As {@link #BATCH_5_TARGET_OBJECT}, for the name of the method. */
    BATCH_5_TARGET_METHOD("org.springframework.batch.item.adapter.AbstractMethodInvokingDelegator", "targetMethod"),

    /** As {@link #BATCH_5_TARGET_OBJECT}, in the package that Spring Batch 6 has moved the class to. */
    BATCH_6_TARGET_OBJECT(
            "org.springframework.batch.infrastructure.item.adapter.AbstractMethodInvokingDelegator", "targetObject"),

    /** As {@link #BATCH_6_TARGET_OBJECT}, for the name of the method. */
    BATCH_6_TARGET_METHOD(
            "org.springframework.batch.infrastructure.item.adapter.AbstractMethodInvokingDelegator", "targetMethod"),

    // RSocket

    /** Risky adds plain views to the handlers that the application has set, and that list has a setter but no getter. */
    RSOCKET_HANDLERS(
            "org.springframework.messaging.handler.invocation.reactive.AbstractMethodMessageHandler", "handlers"),

    /** This object holds {@link #RSOCKET_ADVICE}. */
    RSOCKET_INVOCABLE_HELPER(
            "org.springframework.messaging.handler.invocation.reactive.AbstractMethodMessageHandler",
            "invocableHelper"),

    /** An advice selects controllers by class, which a plain view does not have. Advice can be added, but not read or replaced. */
    RSOCKET_ADVICE(
            "org.springframework.messaging.handler.invocation.reactive.InvocableHelper", "exceptionHandlerAdviceCache"),

    // Spring MVC and WebFlux

    /** WebFlux has no hook ahead of {@code @ExceptionHandler} methods, and this object finds them. */
    WEBFLUX_METHOD_RESOLVER(
            "org.springframework.web.reactive.result.method.annotation.RequestMappingHandlerAdapter", "methodResolver"),

    /** The exception handlers of each controller. See {@link #WEBFLUX_METHOD_RESOLVER}. */
    WEBFLUX_CONTROLLER_EXCEPTION_HANDLERS(
            "org.springframework.web.reactive.result.method.annotation.ControllerMethodResolver",
            "exceptionHandlerCache"),

    /** The exception handlers of each {@code @ControllerAdvice}. See {@link #WEBFLUX_METHOD_RESOLVER}. */
    WEBFLUX_ADVICE_EXCEPTION_HANDLERS(
            "org.springframework.web.reactive.result.method.annotation.ControllerMethodResolver",
            "exceptionHandlerAdviceCache"),

    /** A result handler has no setter for its writers, and the list that its getter gives may be shared or immutable. */
    WEBFLUX_MESSAGE_WRITERS(
            "org.springframework.web.reactive.result.method.annotation.AbstractMessageWriterResultHandler",
            "messageWriters"),

    /** Jetty 12.1 gives an error page the exception in the attribute of this name, and ignores the standard attribute. */
    JETTY_ERROR_EXCEPTION("org.eclipse.jetty.server.handler.ErrorHandler", "ERROR_EXCEPTION"),

    // HTTP clients, Jackson, springdoc and GraphQL

    /**
     * An error is read with the client's own converters. On Spring 7, {@code mutate().messageConverters(Consumer)} does not
     * show those that {@code configureMessageConverters} adds, which is how Spring Boot adds the application's mapper.
     */
    REST_CLIENT_CONVERTERS("org.springframework.web.client.DefaultRestClient", "messageConverters"),

    /** A request has no getter for its client, and {@code bodyTo} would read an error's body without any limit. */
    REST_CLIENT_OF_REQUEST("org.springframework.web.client.DefaultRestClient$DefaultRequestBodyUriSpec", "this$0"),

    /** Only this advice tells the client of an HTTP interface from any other proxy of that interface. */
    HTTP_SERVICE_INTERCEPTOR(
            "org.springframework.web.service.invoker.HttpServiceProxyFactory$HttpServiceMethodInterceptor"),

    /** HTTP service groups are public API of Spring 7, but Risky is compiled against Spring 6. */
    SERVICE_GROUP_NAME("org.springframework.web.service.registry.HttpServiceGroup", "name()"),

    /** See {@link #SERVICE_GROUP_NAME}. */
    SERVICE_GROUP_TYPES("org.springframework.web.service.registry.HttpServiceGroup", "httpServiceTypes()"),

    /** See {@link #SERVICE_GROUP_NAME}. This method is overloaded, so its user picks the overload from {@link #type}. */
    SERVICE_REGISTRY_CLIENT("org.springframework.web.service.registry.HttpServiceProxyRegistry", "getClient()"),

    /** See {@link #SERVICE_GROUP_NAME}. */
    REST_CLIENT_GROUP_CONFIGURER("org.springframework.web.client.support.RestClientHttpServiceGroupConfigurer"),

    /** See {@link #SERVICE_GROUP_NAME}. */
    WEB_CLIENT_GROUP_CONFIGURER(
            "org.springframework.web.reactive.function.client.support.WebClientHttpServiceGroupConfigurer"),

    /** See {@link #SERVICE_GROUP_NAME}. */
    FOR_EACH_SERVICE_GROUP(
            "org.springframework.web.service.registry.HttpServiceGroupConfigurer$Groups", "forEachGroup()"),

    /** See {@link #SERVICE_GROUP_NAME}. */
    SERVICE_GROUP_CALLBACK("org.springframework.web.service.registry.HttpServiceGroupConfigurer$GroupCallback"),

    /** See {@link #SERVICE_GROUP_NAME}. */
    FOR_EACH_SERVICE_FACTORY(
            "org.springframework.web.service.registry.HttpServiceGroupConfigurer$Groups", "forEachProxyFactory()"),

    /** See {@link #SERVICE_GROUP_NAME}. */
    SERVICE_FACTORY_CALLBACK(
            "org.springframework.web.service.registry.HttpServiceGroupConfigurer$ProxyFactoryCallback"),

    /** See {@link #SERVICE_GROUP_NAME}. */
    SERVICE_ADAPTER_DECORATOR(
            "org.springframework.web.service.invoker.HttpServiceProxyFactory$Builder", "exchangeAdapterDecorator()"),

    /**
     * An error is written with the serializers of the mapper that is at work. A module's {@code getOwner()} is not that mapper
     * once it has been copied, and would miss a serializer by which the copy hides a value.
     */
    JACKSON_2_SERIALIZER_FACTORY("com.fasterxml.jackson.databind.SerializerProvider", "_serializerFactory"),

    /** As {@link #JACKSON_2_SERIALIZER_FACTORY}, for the values of {@code @JacksonInject}. */
    JACKSON_2_INJECTABLE_VALUES("com.fasterxml.jackson.databind.DeserializationContext", "_injectableValues"),

    /**
     * As {@link #JACKSON_2_SERIALIZER_FACTORY}. Here {@code getOwner()} is the builder, which may have gone on to build another
     * mapper with other serializers.
     */
    JACKSON_3_SERIALIZER_FACTORY("tools.jackson.databind.SerializationContext", "_serializerFactory"),

    /** As {@link #JACKSON_3_SERIALIZER_FACTORY}, for reading. */
    JACKSON_3_DESERIALIZER_FACTORY("tools.jackson.databind.DeserializationContext", "_factory"),

    /** As {@link #JACKSON_3_SERIALIZER_FACTORY}, for the values of {@code @JacksonInject}. */
    JACKSON_3_INJECTABLE_VALUES("tools.jackson.databind.DeserializationContext", "_injectableValues"),

    /** A problem hides what the web stack's mapper hides. The getter is public in Spring 7, but Risky is compiled against 6. */
    JACKSON_CONVERTER_MAPPER("org.springframework.http.converter.AbstractJacksonHttpMessageConverter", "getMapper()"),

    /** As {@link #JACKSON_CONVERTER_MAPPER}, for WebFlux. */
    JACKSON_CODEC_MAPPER("org.springframework.http.codec.JacksonCodecSupport", "getMapper()"),

    /** Nothing public names the controller of a field, whose exception handlers must see a failure inside an Ok. */
    GRAPHQL_HANDLER_METHOD(
            "org.springframework.graphql.data.method.annotation.support.AnnotatedControllerConfigurer$SchemaMappingDataFetcher",
            "getHandlerMethod()"),

    /** See {@link #GRAPHQL_HANDLER_METHOD}. This resolver calls those handlers. */
    GRAPHQL_EXCEPTION_RESOLVER(
            "org.springframework.graphql.data.method.annotation.support.AnnotatedControllerConfigurer$SchemaMappingDataFetcher",
            "exceptionResolver"),

    /**
     * Risky intercepts this method to show springdoc the type of a handler's value. An {@code OperationCustomizer} runs after
     * it, and gets neither the media types nor the JSON view to describe the value again. A wrapper that
     * {@code SpringDocUtils} ignores is ignored inside bodies too, where a Result is written whole.
     */
    SPRINGDOC_BUILD_RESPONSES("org.springdoc.core.service.GenericResponseService", "build()");

    private final String className;
    private final @Nullable String memberName;

    @SuppressWarnings("ImmutableEnumChecker") // The field only caches the result of a look-up.
    private volatile @Nullable Object resolved;

    ForeignMember(String className) {
        this(className, null);
    }

    /** The name of a method ends in {@code ()}, and must not be overloaded. */
    ForeignMember(String className, @Nullable String memberName) {
        this.className = className;
        this.memberName = memberName;
    }

    /** Fails unless the library has the member. Call this at start-up for a member that is first used later. */
    public void require() {
        resolve();
    }

    /** Returns whether the object is of the upstream class. No class is loaded, so the library may be absent. */
    public boolean isOwner(Object object) {
        for (Class<?> type = object.getClass(); type != null; type = type.getSuperclass()) {
            if (type.getName().equals(className)) {
                return true;
            }
        }
        return false;
    }

    /** Returns the upstream class. */
    public Class<?> type() {
        require();
        return ClassUtils.resolveClassName(className, ForeignMember.class.getClassLoader());
    }

    public @Nullable Object get(@Nullable Object target) {
        return ReflectionUtils.getField((Field) resolve(), target);
    }

    public void set(Object target, @Nullable Object value) {
        ReflectionUtils.setField((Field) resolve(), target, value);
    }

    public @Nullable Object invoke(@Nullable Object target, @Nullable Object... arguments) {
        return ReflectionUtils.invokeMethod((Method) resolve(), target, arguments);
    }

    /** Returns the field, the method or the class, or null if the library is absent or lacks the member. */
    @Nullable
    Object find(@Nullable ClassLoader loader) {
        Class<?> owner =
                ClassUtils.isPresent(className, loader) ? ClassUtils.resolveClassName(className, loader) : null;
        if (owner == null || memberName == null) {
            return owner;
        }
        AccessibleObject member = memberName.endsWith("()")
                ? ReflectionUtils.findMethod(owner, memberName.replace("()", ""), (Class<?>[]) null)
                : ReflectionUtils.findField(owner, memberName);
        return member != null && member.trySetAccessible() ? member : null;
    }

    private Object resolve() {
        Object known = resolved;
        if (known == null) {
            resolved = known = find(ForeignMember.class.getClassLoader());
        }
        if (known == null) {
            throw missing();
        }
        return known;
    }

    /** Creates the start-up failure for a library that does not match this declaration. */
    public MisuseException missing() {
        return new MisuseException(
                "Risky needs " + className + (memberName == null ? "" : "." + memberName) + ", which " + library()
                        + " does not have.",
                "Use the version of that library that Spring Boot manages, or a Risky that supports this one.");
    }

    /** Returns the name of the jar that has the upstream package, which includes its version. */
    private String library() {
        URL folder = ForeignMember.class
                .getClassLoader()
                .getResource(ClassUtils.convertClassNameToResourcePath(ClassUtils.getPackageName(className)));
        Matcher jar = Pattern.compile(".*/([^/!]+\\.jar)!").matcher(String.valueOf(folder));
        return jar.find() ? jar.group(1) : "the version on the class path";
    }
}
