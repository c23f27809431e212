package dev.risky.spring;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.context.properties.source.ConfigurationPropertyState;
import org.springframework.core.env.Environment;

/** Spares an application that sets none of Risky's properties the cost of binding them. */
@Internal
public final class Settings {

    private Settings() {}

    /** Reads a switch as Boot binds a boolean. A value that is no boolean fails start-up, and names the property. */
    public static boolean isEnabled(String property, Environment environment, boolean byDefault) {
        return environment.containsProperty(property)
                ? Binder.get(environment).bind(property, Boolean.class).orElseGet(() -> byDefault)
                : byDefault;
    }

    /** The lazy properties bean, if anything may be set under its prefix. */
    public static <T> T of(String prefix, Environment environment, ObjectProvider<T> bound, T defaults) {
        ConfigurationPropertyName name = ConfigurationPropertyName.of(prefix);
        for (ConfigurationPropertySource source : ConfigurationPropertySources.get(environment)) {
            if (source.containsDescendantOf(name) != ConfigurationPropertyState.ABSENT) {
                return bound.getObject();
            }
        }
        return defaults;
    }
}
