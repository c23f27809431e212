package dev.risky.spring.compat;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;
import org.springframework.aot.hint.ExecutableMode;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.RuntimeHintsRegistrar;

/** Gives a native image each {@link ForeignMember} whose library is present. */
final class ForeignMemberRuntimeHintsRegistrar implements RuntimeHintsRegistrar {

    @Override
    public void registerHints(RuntimeHints hints, @Nullable ClassLoader loader) {
        for (ForeignMember member : ForeignMember.values()) {
            Object found;
            try {
                found = member.find(loader);
            } catch (IllegalStateException refersToAbsentClasses) {
                // The application cannot use this library either, as with spring-jms and no JMS API.
                continue;
            }
            if (found instanceof Field field) {
                hints.reflection().registerField(field);
            } else if (found instanceof Method method) {
                hints.reflection().registerMethod(method, ExecutableMode.INVOKE);
            } else if (found instanceof Class<?> type) {
                hints.reflection().registerType(type);
            }
        }
    }
}
