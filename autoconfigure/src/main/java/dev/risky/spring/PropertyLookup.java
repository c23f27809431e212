package dev.risky.spring;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.context.properties.source.ConfigurationPropertyState;
import org.springframework.core.env.Environment;

/** Reads Risky's properties, and avoids the cost of binding them in an application that sets none. */
@Internal
public final class PropertyLookup {

    private PropertyLookup() {}

    /**
     * Reads a boolean property as Boot binds it. Any other value fails start-up with a message that names the property.
     */
    public static boolean isEnabled(String property, Environment environment, boolean byDefault) {
        return environment.containsProperty(property)
                ? Binder.get(environment).bind(property, Boolean.class).orElseGet(() -> byDefault)
                : byDefault;
    }

    /** Returns the lazy properties bean if a property may be set under the prefix, or else the defaults. */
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
