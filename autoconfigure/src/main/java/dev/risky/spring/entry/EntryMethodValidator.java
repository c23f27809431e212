package dev.risky.spring.entry;

import static java.util.Objects.requireNonNullElse;

import dev.risky.spring.BeanTypes;
import dev.risky.spring.MisuseException.Misuse;
import dev.risky.spring.PropertyLookup;
import dev.risky.spring.diagnostics.UnsupportedUsage;
import dev.risky.spring.diagnostics.UnsupportedUsageReporter;
import dev.risky.spring.entry.EntryAnnotations.Entry;
import dev.risky.spring.plan.MethodDeclarations;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfigurationPackages;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationListener;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.event.ContextRefreshedEvent;
import org.springframework.core.env.Environment;
import org.springframework.util.ClassUtils;

/**
 * Stops start-up for each bean method that has an entry annotation and returns a Result, unless an adapter or a plain
 * view stands between the method and its framework.
 */
final class EntryMethodValidator implements BeanPostProcessor, ApplicationListener<ContextRefreshedEvent> {

    private static final String STOMP_HANDLER =
            "org.springframework.messaging.simp.annotation.support.SimpAnnotationMethodMessageHandler";

    private final ConfigurableListableBeanFactory beans;
    private final UnsupportedUsageReporter reporter;
    private final EntryMethodInvokerRegistry invokers;
    private final Set<Class<?>> beanClasses = ConcurrentHashMap.newKeySet();
    private final Set<Class<?>> viewedClasses = ConcurrentHashMap.newKeySet();
    private volatile boolean started;

    EntryMethodValidator(
            ConfigurableListableBeanFactory beans,
            UnsupportedUsageReporter reporter,
            EntryMethodInvokerRegistry invokers) {
        this.invokers = invokers;
        this.beans = beans;
        this.reporter = reporter;
        reporter.beforeReport(this::checkAll);
    }

    /** Exempts a class, since the application has handed its plain view to a framework. */
    void registerView(Class<?> beanClass) {
        viewedClasses.add(beanClass);
    }

    @Override
    public Object postProcessBeforeInitialization(Object bean, String beanName) {
        Class<?> beanClass = ClassUtils.getUserClass(bean);
        // The definition of a lazy bean may have named only an interface, so its class can be new after start-up.
        if (started && !beanClasses.contains(beanClass)) {
            check(beanClass);
        }
        beanClasses.add(beanClass);
        return bean;
    }

    private void checkAll() {
        beanClasses.addAll(BeanTypes.notYetCreated(beans));
        started = true;
        beanClasses.stream().sorted(Comparator.comparing(Class::getName)).forEach(this::check);
    }

    private void check(Class<?> beanClass) {
        for (Method method : viewedClasses.contains(beanClass) ? List.<Method>of() : candidatesIn(beanClass)) {
            for (Entry entry : entriesOn(method, beanClass)) {
                if (entry.isSharedWithRSocket() && !hasStomp()) {
                    askIntegrations(beanClass, method, entry);
                    continue;
                }
                Environment environment =
                        beans.getBean(ConfigurableApplicationContext.ENVIRONMENT_BEAN_NAME, Environment.class);
                Optional<String> switchedOff = entry.switches().stream()
                        .filter(name -> !PropertyLookup.isEnabled(name, environment, true))
                        .findFirst();
                if (entry.switches().isEmpty() || switchedOff.isPresent()) {
                    refuse(
                            beanClass,
                            method,
                            entry,
                            new Misuse(
                                    "the framework behind @" + entry.type().getSimpleName()
                                            + " takes an Err for a success, since "
                                            + switchedOff
                                                    .map(name -> name + " is off.")
                                                    .orElse("Risky has no adapter for it."),
                                    "Declare the plain type and end with unwrap(), or give that framework PlainViews.of(bean) during start-up."));
                    continue;
                }
                askIntegrations(beanClass, method, entry);
                if (entry.switches().contains("risky.listener.enabled")) {
                    // The adapter would find this too, but a lazy bean or a Spring Integration endpoint reaches it only
                    // after start-up.
                    invokers.refuseIfResultStays(beanClass, method, EntryMethodInvoker.Audience.APPLICATION);
                }
            }
        }
    }

    private void askIntegrations(Class<?> beanClass, Method method, Entry entry) {
        for (EntryMethodCheck check :
                beans.getBeansOfType(EntryMethodCheck.class, false, false).values()) {
            check.check(beanClass, method).ifPresent(misuse -> refuse(beanClass, method, entry, misuse));
        }
    }

    private boolean hasStomp() {
        Class<?> handler = ClassUtils.resolveClassName(STOMP_HANDLER, beans.getBeanClassLoader());
        return beans.getBeanNamesForType(handler, true, false).length > 0;
    }

    /** A child context has its own frameworks, and inherits none of the post-processors that adapt them. */
    @Override
    public void onApplicationEvent(ContextRefreshedEvent event) {
        ApplicationContext child = event.getApplicationContext();
        if (child.containsLocalBean(EntryMethodInvokerRegistry.NAME)) {
            return;
        }
        for (String name : child.getBeanDefinitionNames()) {
            Class<?> beanClass = ClassUtils.getUserClass(requireNonNullElse(child.getType(name, false), Object.class));
            for (Method method : candidatesIn(beanClass)) {
                entriesOn(method, beanClass).stream()
                        // Spring's web stacks take their handling of return values from the parent.
                        .filter(entry ->
                                entry.switches().stream().noneMatch(it -> it.matches("risky.(web|client).enabled")))
                        .forEach(entry -> refuse(
                                beanClass,
                                method,
                                entry,
                                new Misuse(
                                        "it is in a child context with no auto-configuration, where its caller takes an Err for a success.",
                                        "Add @EnableAutoConfiguration to that context.")));
            }
        }
    }

    private List<Entry> entriesOn(Method method, Class<?> beanClass) {
        return EntryAnnotations.on(
                method,
                beanClass,
                AutoConfigurationPackages.has(beans) ? AutoConfigurationPackages.get(beans) : List.of());
    }

    private void refuse(Class<?> beanClass, Method method, Entry entry, Misuse misuse) {
        Set<String> annotations = new HashSet<>(EntryAnnotations.simpleNamesOn(method));
        annotations.add(entry.type().getSimpleName());
        reporter.refuse(UnsupportedUsage.of(beanClass, method, misuse, annotations));
    }

    /**
     * Returns the instance methods that declare a Result in any wrapper, if the class may have an entry annotation. An interface or a JDK proxy is a client of its
     * annotations, such as an HTTP interface, and no framework calls it.
     */
    static List<Method> candidatesIn(Class<?> beanClass) {
        return beanClass.isInterface() || Proxy.isProxyClass(beanClass) || !EntryAnnotations.mayBeIn(beanClass)
                ? List.of()
                : MethodDeclarations.returningResults(beanClass).stream()
                        .filter(method -> !Modifier.isStatic(method.getModifiers()))
                        .toList();
    }
}
