package dev.risky.spring.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.aot.hint.predicate.RuntimeHintsPredicates.proxies;
import static org.springframework.aot.hint.predicate.RuntimeHintsPredicates.reflection;
import static org.springframework.aot.hint.predicate.RuntimeHintsPredicates.resource;

import dev.risky.Result;
import dev.risky.annotation.RiskyFacade;
import dev.risky.spring.ShopError;
import java.lang.reflect.Proxy;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.aot.generate.GenerationContext;
import org.springframework.aot.hint.MemberCategory;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.RuntimeHintsRegistrar;
import org.springframework.beans.factory.aot.AotServices;
import org.springframework.beans.factory.aot.BeanFactoryInitializationAotProcessor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.annotation.Profile;
import org.springframework.data.repository.util.QueryExecutionConverters;
import org.springframework.samples.clinic.Clinic;

class HintsTest {
    record Item(String sku) {}

    static class Old {
        public Item find() {
            return new Item("A");
        }
    }

    @Profile("hints")
    @RiskyFacade(Old.class)
    interface Items {
        Result<Item, ShopError> find();
    }

    record InList(int id) {}

    record InBody(int id) {}

    record Batch<T extends Batch<T>>(List<Result<String, InBody>> lines, T next) {}

    static class Shelf {
        Result<String, List<InList>> many() {
            return Result.ok("");
        }

        <T extends Batch<T>> Batch<T> batch() {
            return new Batch<>(List.of(), null);
        }
    }

    @Test
    void whatIsReachedByReflectionIsRegistered() {
        RuntimeHints hints = new RuntimeHints();
        // Spring 6 and 7 share no constructor for the real one.
        GenerationContext generation = (GenerationContext) Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {GenerationContext.class},
                (proxy, method, arguments) -> hints);

        DefaultListableBeanFactory beans = new DefaultListableBeanFactory();
        beans.registerBeanDefinition("items", new RootBeanDefinition(Items.class));
        beans.registerBeanDefinition("shelf", new RootBeanDefinition(Shelf.class));
        beans.registerBeanDefinition("reminders", new RootBeanDefinition(Clinic.Reminders.class));
        AotServices.factories().load(BeanFactoryInitializationAotProcessor.class).stream()
                .filter(MethodPlanAotProcessor.class::isInstance)
                .forEach(processor -> processor.processAheadOfTime(beans).applyTo(generation, null));
        AotServices.factories().load(RuntimeHintsRegistrar.class).stream()
                .filter(registrar -> registrar.getClass().getName().startsWith("dev.risky"))
                .forEach(registrar -> registrar.registerHints(hints, getClass().getClassLoader()));

        assertThat(hints)
                .matches(reflection()
                        .onType(ShopError.NoSuchFile.class)
                        .withMemberCategory(MemberCategory.INVOKE_DECLARED_CONSTRUCTORS))
                .matches(reflection().onType(ShopError.Refusal.class))
                .matches(reflection().onType(Clinic.Reminders.class))
                .matches(reflection().onType(Item.class))
                .matches(reflection().onType(InList.class))
                .matches(reflection().onType(InBody.class))
                .matches(reflection().onType(QueryExecutionConverters.class))
                .matches(reflection().onType(Old.class))
                .matches(proxies().forInterfaces(AopProxyUtils.completeJdkProxyInterfaces(Items.class)))
                .matches(resource().forResource("dev/risky/spring/actuate/live.html"));
    }
}
