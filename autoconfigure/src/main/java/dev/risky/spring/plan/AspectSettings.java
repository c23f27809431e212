package dev.risky.spring.plan;

import dev.risky.spring.Internal;
import dev.risky.spring.MisuseException;
import dev.risky.spring.PropertyLookup;
import org.springframework.aop.aspectj.annotation.AnnotationAwareAspectJAutoProxyCreator;
import org.springframework.aop.config.AopConfigUtils;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.Environment;
import org.springframework.util.ClassUtils;

/**
 * Tells which aspects an application has enabled, and whether they can run. Create an instance once and keep it,
 * because the look-up may scan every bean.
 */
@Internal
public record AspectSettings(boolean converts, boolean taps, boolean isAutoProxying) {

    public static final String CONVERTS = "risky.aop.enabled";
    public static final String TAPS = "risky.taps.enabled";

    private static final boolean HAS_WEAVER =
            ClassUtils.isPresent("org.aspectj.weaver.Advice", AspectSettings.class.getClassLoader());

    static AspectSettings of(ListableBeanFactory beans) {
        Environment properties = beans.getBean(ConfigurableApplicationContext.ENVIRONMENT_BEAN_NAME, Environment.class);
        return new AspectSettings(
                PropertyLookup.isEnabled(CONVERTS, properties, true),
                PropertyLookup.isEnabled(TAPS, properties, true),
                HAS_WEAVER && has(beans, AnnotationAwareAspectJAutoProxyCreator.class));
    }

    void checkTheyCanRun() {
        if (!HAS_WEAVER) {
            throw new MisuseException(
                    "AspectJ is not on the class path, so its annotations would do nothing.",
                    "Add org.aspectj:aspectjweaver, or stop excluding it from the starter.");
        }
        if (!isAutoProxying) {
            throw new MisuseException(
                    "AspectJ auto-proxying is off, so its annotations would do nothing.",
                    "Remove spring.aop.auto=false, or add @EnableAspectJAutoProxy.");
        }
    }

    private static boolean has(ListableBeanFactory beans, Class<?> type) {
        String usual = AopConfigUtils.AUTO_PROXY_CREATOR_BEAN_NAME;
        return (beans.containsBeanDefinition(usual) && beans.isTypeMatch(usual, type))
                || beans.getBeanNamesForType(type, false, false).length > 0;
    }
}
