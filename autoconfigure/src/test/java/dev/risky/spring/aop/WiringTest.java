package dev.risky.spring.aop;

import static dev.risky.spring.aop.Accounts.assertGuarantees;
import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.ExceptionTranslator;
import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.spring.App;
import dev.risky.spring.Ledger;
import java.util.Properties;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.EnableAspectJAutoProxy;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.annotation.Scope;
import org.springframework.context.annotation.ScopedProxyMode;
import org.springframework.core.env.Environment;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.annotation.EnableTransactionManagement;
import org.springframework.transaction.interceptor.TransactionProxyFactoryBean;
import org.springframework.util.SerializationUtils;

/** The guarantees hold however a bean comes by its proxy. */
class WiringTest {

    static class Early {
        @Bean
        static BeanPostProcessor auditor(Accounts madeEarly) {
            return new BeanPostProcessor() {};
        }
    }

    @Test
    void aBeanThatAPostProcessorNeeds() throws Exception {
        try (App app = App.start(Ledger.Managed.class, Accounts.Service.class, Accounts.Receipts.class, Early.class)) {
            assertGuarantees(app.bean(Accounts.class), app.context);
        }
    }

    static class HandMade {
        @Bean
        TransactionProxyFactoryBean accounts(PlatformTransactionManager manager, Environment settings) {
            Properties attributes = new Properties();
            attributes.put("*", "PROPAGATION_REQUIRED");
            TransactionProxyFactoryBean proxy = new TransactionProxyFactoryBean();
            proxy.setTarget(new Accounts.Service());
            proxy.setTransactionManager(manager);
            proxy.setTransactionAttributes(attributes);
            proxy.setProxyTargetClass(settings.getRequiredProperty("cglib", Boolean.class));
            proxy.setFrozen(settings.getRequiredProperty("closed", Boolean.class));
            proxy.setOpaque(settings.getRequiredProperty("closed", Boolean.class));
            return proxy;
        }
    }

    @ParameterizedTest
    @CsvSource({"false, false", "false, true", "true, false", "true, true"})
    void aHandMadeProxyEvenIfFrozenAndOpaque(boolean cglib, boolean closed) throws Exception {
        try (App app = App.start(
                HandMade.class,
                Ledger.Unmanaged.class,
                Accounts.Receipts.class,
                App.Metered.class,
                "cglib=" + cglib,
                "closed=" + closed)) {
            assertGuarantees(app.context.getBean("accounts", Accounts.class), app.context);
            assertThat(app.count("risky.calls")).isEqualTo(4);
        }
    }

    static class Layered {
        @Bean
        Accounts.Service original() {
            return new Accounts.Service();
        }

        @Bean
        Accounts alias(@Qualifier("original") Accounts original) {
            return original;
        }

        @Bean
        @Scope(value = "prototype", proxyMode = ScopedProxyMode.TARGET_CLASS)
        Accounts.Service scoped() {
            return new Accounts.Service();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"alias", "scoped"})
    void aProxyAroundAProxyAdvisesOnce(String name) throws Exception {
        try (App app = App.start(Ledger.Managed.class, Layered.class, Accounts.Receipts.class, App.Metered.class)) {
            assertGuarantees(app.context.getBean(name, Accounts.class), app.context);
            assertThat(app.count("risky.calls")).isEqualTo(4);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    @SuppressWarnings("deprecation") // It reads only what it has just written.
    void aBeanThatIsWrittenAndReadBack(boolean cglib) throws Exception {
        try (App app = App.start(
                Ledger.Unmanaged.class,
                Accounts.Service.class,
                Accounts.Receipts.class,
                "spring.aop.proxy-target-class=" + cglib)) {
            Accounts original = app.bean(Accounts.class);
            assertGuarantees(original, app.context);

            Accounts copy = (Accounts) SerializationUtils.deserialize(SerializationUtils.serialize(original));
            assertThat(AopUtils.isCglibProxy(copy)).isEqualTo(cglib);
            assertGuarantees(copy, app.context);
        }
    }

    @EnableTransactionManagement
    @EnableAspectJAutoProxy
    @Import(Accounts.Receipts.class)
    static class Child {
        @Bean
        Accounts.Service eager() {
            return new Accounts.Service();
        }

        @Bean
        @Lazy
        Accounts.Service lazy() {
            return new Accounts.Service();
        }

        @Bean
        ExceptionTranslator<TimeoutException, Failure> translator() {
            return exception -> Failure.unavailable("the child's");
        }
    }

    @EnableAutoConfiguration
    static class AutoConfigured {}

    @Test
    void aChildContextWithAutoConfiguration() throws Exception {
        try (App parent = App.start(Ledger.Managed.class);
                ConfigurableApplicationContext child = new SpringApplicationBuilder(Child.class, AutoConfigured.class)
                        .web(WebApplicationType.NONE)
                        .parent(parent.context)
                        .run()) {
            assertChildsGuarantees(child);
        }
    }

    @Test
    void aChildContextWithoutAutoConfiguration() throws Exception {
        try (App parent = App.start(Ledger.Managed.class);
                AnnotationConfigApplicationContext child = new AnnotationConfigApplicationContext()) {
            child.setParent(parent.context);
            child.register(Child.class);
            child.refresh();
            assertChildsGuarantees(child);
        }
    }

    private static void assertChildsGuarantees(ConfigurableApplicationContext child) throws Exception {
        assertGuarantees(child.getBean("eager", Accounts.class), child);
        assertGuarantees(child.getBean("lazy", Accounts.class), child);
        assertThat(child.getBean("eager", Accounts.class).run(() -> {
                    throw new TimeoutException();
                }))
                .isEqualTo(Result.err(Failure.unavailable("the child's")));
    }
}
