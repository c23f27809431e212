package dev.risky.spring.frameworks;

import static dev.risky.spring.frameworks.IdleBroker.ID;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.risky.ErrException;
import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.spring.App;
import dev.risky.spring.MisuseException;
import dev.risky.spring.listener.Outcomes;
import java.lang.reflect.Method;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.amqp.rabbit.annotation.RabbitListener;
import org.springframework.beans.BeanUtils;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.InitializingBean;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.SmartLifecycle;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;
import org.springframework.jms.annotation.JmsListener;
import org.springframework.kafka.annotation.KafkaListener;
import org.springframework.util.ClassUtils;

/** A listener with a Result is adapted or refused, whoever made its registry and its endpoint. */
class EndpointRegistriesTest {

    private static final Method WITH_RESULT = ClassUtils.getMethod(Orders.class, "withResult", String.class);
    private static final Method PLAIN = ClassUtils.getMethod(Orders.class, "plain", String.class);

    public static class Orders {
        @KafkaListener(id = ID, topics = ID)
        @RabbitListener(id = ID, queues = ID)
        @JmsListener(id = ID, destination = ID)
        public Result<Void, Failure> withResult(String text) {
            return Outcomes.nothing(text);
        }

        public void plain(String text) {
            Outcomes.plain(text);
        }
    }

    static class OwnRegistry {
        @Bean
        Object own(@Value("${test.broker}") IdleBroker broker) {
            return broker.finalRegistry();
        }
    }

    static class OpenRegistry {
        @Bean
        Object own(@Value("${test.broker}") IdleBroker broker) {
            return BeanUtils.instantiateClass(broker.finalRegistry().getClass().getSuperclass());
        }
    }

    static class Configured {
        @Bean
        Object configurer(@Value("${test.broker}") IdleBroker broker, @Qualifier("own") Object own) {
            return broker.configurer(own);
        }
    }

    static class RegistryThatIsNoBean {
        Object registry;

        @Bean
        Object configurer(@Value("${test.broker}") IdleBroker broker) {
            registry = broker.finalRegistry();
            return broker.configurer(registry);
        }
    }

    static class LazyOrders {
        @Bean
        @Lazy
        Orders orders() {
            return new Orders();
        }

        /** This runs after the registrar's first round, and before a registry would start a new container at once. */
        @Bean
        SmartLifecycle creator(BeanFactory beans) {
            return new SmartLifecycle() {
                @Override
                public void start() {
                    beans.getBean(Orders.class);
                }

                @Override
                public void stop() {}

                @Override
                public boolean isRunning() {
                    return false;
                }
            };
        }
    }

    static class RegisteredByHand {
        @Bean
        InitializingBean registration(
                @Value("${test.broker}") IdleBroker broker, @Qualifier("own") Object own, BeanFactory beans) {
            return () -> broker.register(own, new Orders(), WITH_RESULT, beans);
        }
    }

    private static void assertIsAdapted(IdleBroker broker, Object registry, App app) throws Exception {
        broker.deliver(registry, "ok", app.context);
        assertThatThrownBy(() -> broker.deliver(registry, "refused", app.context))
                .hasRootCauseInstanceOf(ErrException.class);
    }

    @ParameterizedTest
    @EnumSource
    void aFinalRegistryKeepsItsClassAndItsPlainListeners(IdleBroker broker) {
        try (App app = broker.start(OwnRegistry.class)) {
            Object own = app.context.getBean("own");
            broker.register(own, new Orders(), PLAIN, app.context);

            assertThat(own).hasSameClassAs(broker.finalRegistry());
            assertThatThrownBy(() -> broker.deliver(own, "thrown", app.context))
                    .hasRootCauseInstanceOf(IllegalStateException.class)
                    .hasRootCauseMessage("thrown");
        }
    }

    @ParameterizedTest
    @EnumSource
    void anAnnotatedListenerIsAdaptedInAFinalRegistryEvenIfItIsCreatedLate(IdleBroker broker) throws Exception {
        try (App app = broker.start(OwnRegistry.class, Configured.class, LazyOrders.class)) {
            assertIsAdapted(broker, app.context.getBean("own"), app);
        }
    }

    @ParameterizedTest
    @EnumSource
    void anAnnotatedListenerIsAdaptedInARegistryThatIsNoBean(IdleBroker broker) throws Exception {
        try (App app = broker.start(RegistryThatIsNoBean.class, Orders.class)) {
            assertIsAdapted(broker, app.bean(RegistryThatIsNoBean.class).registry, app);
        }
    }

    @ParameterizedTest
    @EnumSource
    void anEndpointMadeByHandIsAdaptedInTheDefaultRegistry(IdleBroker broker) throws Exception {
        try (App app = broker.start()) {
            Object registry = app.context.getBean(broker.defaultRegistry);
            broker.register(registry, new Orders(), WITH_RESULT, app.context);
            assertIsAdapted(broker, registry, app);
        }
    }

    @ParameterizedTest
    @EnumSource
    void anEndpointMadeByHandIsAdaptedInAnOwnRegistryThatIsNotFinal(IdleBroker broker) throws Exception {
        try (App app = broker.start(OpenRegistry.class, RegisteredByHand.class)) {
            assertIsAdapted(broker, app.context.getBean("own"), app);
        }
    }

    @ParameterizedTest
    @EnumSource
    void anEndpointHandedStraightToAFinalRegistryStopsStartUp(IdleBroker broker) {
        assertThat(App.refusal(() -> broker.start(OwnRegistry.class, RegisteredByHand.class)))
                .contains("Orders.withResult(String)", "ListenerEndpointRegistry", "default registry");
    }

    @ParameterizedTest
    @EnumSource
    void anEndpointHandedStraightToAFinalRegistryLaterIsRefusedThen(IdleBroker broker) {
        try (App app = broker.start(OwnRegistry.class)) {
            assertThatThrownBy(
                            () -> broker.register(app.context.getBean("own"), new Orders(), WITH_RESULT, app.context))
                    .isInstanceOf(MisuseException.class)
                    .hasMessageContaining("Orders.withResult(String)");
        }
    }
}
