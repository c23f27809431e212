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

    // Spring Data

    /** Spring Data takes any type that is not in this set for a projection, and has no way to add one. */
    DATA_WRAPPER_TYPES("org.springframework.data.repository.util.QueryExecutionConverters", "WRAPPER_TYPES"),

    /** It remembers that {@code Result} was no wrapper before Risky added it. */
    DATA_WRAPPER_CACHE("org.springframework.data.repository.util.QueryExecutionConverters", "supportsCache"),

// Messaging and scheduling

// (end of messaging)

// Spring MVC and WebFlux

// (end of web)

// HTTP clients, Jackson, springdoc and GraphQL

// (end of clients)
;

    private final String className;
    private final @Nullable String memberName;

    @SuppressWarnings("ImmutableEnumChecker") // It only spares the next look-up.
    private volatile @Nullable Object resolved;

    ForeignMember(String className) {
        this(className, null);
    }

    /** The name of a method ends in {@code ()}, and must not be overloaded. */
    ForeignMember(String className, @Nullable String memberName) {
        this.className = className;
        this.memberName = memberName;
    }

    /** Fails unless this version of the library has the member. Call it at start-up for one that is first used later. */
    public void require() {
        resolve();
    }

    /** Whether the object is of the upstream class. This loads nothing, so the library may be absent. */
    public boolean isOwner(Object object) {
        for (Class<?> type = object.getClass(); type != null; type = type.getSuperclass()) {
            if (type.getName().equals(className)) {
                return true;
            }
        }
        return false;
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

    /** The field, the method or the class; null if this version lacks it, or the library is absent. */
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

    /** For a caller that finds the library to be built in another way than this declaration says. */
    public MisuseException missing() {
        return new MisuseException(
                "Risky needs " + className + (memberName == null ? "" : "." + memberName) + ", which " + library()
                        + " does not have.",
                "Use the version of that library that Spring Boot manages, or a Risky that supports this one.");
    }

    /** The name of the jar that has the upstream package, which includes its version. */
    private String library() {
        URL folder = ForeignMember.class
                .getClassLoader()
                .getResource(ClassUtils.convertClassNameToResourcePath(ClassUtils.getPackageName(className)));
        Matcher jar = Pattern.compile(".*/([^/!]+\\.jar)!").matcher(String.valueOf(folder));
        return jar.find() ? jar.group(1) : "the version on the class path";
    }
}
