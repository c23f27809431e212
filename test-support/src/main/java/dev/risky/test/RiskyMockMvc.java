package dev.risky.test;

import static java.util.Objects.requireNonNull;

import dev.risky.spring.MisuseException;
import dev.risky.spring.json.RiskyJsonAutoConfiguration;
import dev.risky.spring.problem.RiskyProblemAutoConfiguration;
import dev.risky.spring.web.RiskyAllErrorsAutoConfiguration;
import dev.risky.spring.web.RiskyWebAutoConfiguration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.ApplicationContextException;
import org.springframework.context.MessageSource;
import org.springframework.context.annotation.AnnotatedBeanDefinitionReader;
import org.springframework.test.web.servlet.request.RequestPostProcessor;
import org.springframework.test.web.servlet.setup.ConfigurableMockMvcBuilder;
import org.springframework.test.web.servlet.setup.MockMvcConfigurer;
import org.springframework.test.web.servlet.setup.StandaloneMockMvcBuilder;
import org.springframework.web.context.WebApplicationContext;
import org.springframework.web.context.support.GenericWebApplicationContext;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;

/**
 * Gives {@code MockMvcBuilders.standaloneSetup} what auto-configuration gives an application: Oks as plain values, errors
 * as problems, and the proof of each handler's errors. A controller gets no proxy, so {@code @Risky} does nothing there.
 */
public final class RiskyMockMvc implements MockMvcConfigurer {

    private static final List<String> OF_THE_SET_UP =
            List.of("requestMappingHandlerMapping", "requestMappingHandlerAdapter", "handlerExceptionResolver");

    private final List<Object> beans;

    private RiskyMockMvc(List<Object> beans) {
        this.beans = beans;
    }

    /**
     * The configurer, for the builder's {@code apply}.
     *
     * @param beans what the application declares, such as a {@code ProblemMapping} or a {@code ProblemCustomizer}
     */
    public static MockMvcConfigurer risky(Object... beans) {
        return new RiskyMockMvc(List.of(beans));
    }

    @Override
    public @Nullable RequestPostProcessor beforeMockMvcCreated(
            ConfigurableMockMvcBuilder<?> builder, WebApplicationContext setUp) {
        if (!(builder instanceof StandaloneMockMvcBuilder)) {
            throw new IllegalStateException(
                    "risky() is for standaloneSetup. A context has Risky by auto-configuration, so leave it out.");
        }
        GenericWebApplicationContext risky =
                new GenericWebApplicationContext(requireNonNull(setUp.getServletContext()));
        OF_THE_SET_UP.forEach(name -> risky.getBeanFactory().registerSingleton(name, setUp.getBean(name)));
        for (int i = 0; i < beans.size(); i++) {
            risky.getBeanFactory()
                    .registerSingleton(
                            beans.get(i) instanceof MessageSource ? "messageSource" : "given" + i, beans.get(i));
        }
        new AnnotatedBeanDefinitionReader(risky)
                .register(
                        RiskyJsonAutoConfiguration.class,
                        RiskyProblemAutoConfiguration.class,
                        RiskyWebAutoConfiguration.class,
                        RiskyAllErrorsAutoConfiguration.class);
        try {
            risky.refresh();
        } catch (ApplicationContextException failure) {
            // A test has no failure analyzer, so the report itself is thrown.
            throw failure.getCause() instanceof MisuseException report ? report : failure;
        }
        for (String installer : List.of("riskyMvcInstaller", "riskyAllErrorsInstaller")) {
            for (String name : risky.containsBean(installer) ? OF_THE_SET_UP : List.<String>of()) {
                risky.getBean(installer, BeanPostProcessor.class)
                        .postProcessAfterInitialization(setUp.getBean(name), name);
            }
        }
        setUp.getBean(RequestMappingHandlerAdapter.class)
                .getMessageConverters()
                .replaceAll(converter -> StoredForm.taughtTo(converter, risky));
        if (risky.containsBean("riskyProblemFilter")) {
            builder.addFilters(((FilterRegistrationBean<?>) risky.getBean("riskyProblemFilter")).getFilter());
        }
        return null;
    }
}
