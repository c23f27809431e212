package dev.risky.spring.entry;

import dev.risky.spring.KotlinTypes;
import dev.risky.spring.plan.MethodDeclarations;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.AnnotatedParameterizedType;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.AnnotationVisitor;
import org.springframework.asm.ClassVisitor;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.Type;
import org.springframework.asm.TypePath;
import org.springframework.asm.TypeReference;
import org.springframework.core.KotlinDetector;
import org.springframework.core.MethodParameter;
import org.springframework.core.annotation.AnnotationUtils;

/**
 * Copies a bean's annotations to its plain view. The view does not extend the bean's class, so it also declares the
 * annotations that Spring would find on a superclass or an interface. Of two with the same type, the nearer one wins.
 */
final class AnnotationCopier {

    /** Spring takes any annotation with this simple name for an optional parameter. */
    private static final String NULLABLE = "Lorg/springframework/lang/Nullable;";

    private AnnotationCopier() {}

    static void copyClassAnnotations(Class<?> beanClass, ClassVisitor out) {
        copy(supertypesOf(beanClass), descriptor -> out.visitAnnotation(descriptor, true));
    }

    static void copyMethodAnnotations(Method method, Class<?> beanClass, int parameterCount, MethodVisitor out) {
        List<Method> declarations = Stream.concat(
                        Stream.of(method),
                        supertypesOf(beanClass).stream()
                                .flatMap(type -> Stream.of(type.getDeclaredMethods()))
                                .filter(other -> other.getName().equals(method.getName())
                                        && !other.isBridge()
                                        && MethodDeclarations.specific(other, beanClass)
                                                .equals(method)))
                .toList();
        copy(declarations, descriptor -> out.visitAnnotation(descriptor, true));
        for (int i = 0; i < parameterCount; i++) {
            int index = i;
            Set<String> copied = copy(
                    declarations.stream()
                            .map(declared -> declared.getParameters()[index])
                            .toList(),
                    descriptor -> out.visitParameterAnnotation(index, descriptor, true));
            copyTypeAnnotations(
                    method.getAnnotatedParameterTypes()[i], TypeReference.newFormalParameterReference(i), "", out);
            // Kotlin keeps a parameter's nullability in its metadata, which the view cannot have.
            if (KotlinDetector.isKotlinType(method.getDeclaringClass())
                    && acceptsNull(method, i)
                    && !copied.contains(NULLABLE)) {
                out.visitParameterAnnotation(i, NULLABLE, true).visitEnd();
            }
        }
    }

    /** Only the call of a suspending function puts a parameter's default value in place of null. */
    private static boolean acceptsNull(Method kotlinMethod, int index) {
        return KotlinDetector.isSuspendingFunction(kotlinMethod)
                ? new MethodParameter(kotlinMethod, index).isOptional()
                : KotlinTypes.isNullable(kotlinMethod, index);
    }

    private static void copyTypeAnnotations(AnnotatedType type, TypeReference place, String path, MethodVisitor out) {
        copy(
                List.of(type),
                descriptor -> out.visitTypeAnnotation(place.getValue(), TypePath.fromString(path), descriptor, true));
        if (type instanceof AnnotatedParameterizedType generic) {
            AnnotatedType[] arguments = generic.getAnnotatedActualTypeArguments();
            for (int i = 0; i < arguments.length; i++) {
                copyTypeAnnotations(arguments[i], place, path + i + ";", out);
            }
        }
    }

    /** Returns the class, then its interfaces, and then the same for its superclass, which is the order of Spring's search. */
    private static List<Class<?>> supertypesOf(@Nullable Class<?> type) {
        if (type == null || type == Object.class) {
            return List.of();
        }
        List<Class<?>> types = new ArrayList<>(List.of(type));
        Stream.of(type.getInterfaces()).forEach(implemented -> types.addAll(supertypesOf(implemented)));
        types.addAll(supertypesOf(type.getSuperclass()));
        return types;
    }

    /** Returns the descriptors of the annotations that were copied. */
    private static Set<String> copy(
            List<? extends AnnotatedElement> sources, Function<String, AnnotationVisitor> target) {
        Set<String> copied = new HashSet<>();
        for (AnnotatedElement source : sources) {
            for (Annotation annotation : source.getDeclaredAnnotations()) {
                String descriptor = Type.getDescriptor(annotation.annotationType());
                // Spring AI ignores an inherited MCP annotation, so a copy would publish a tool that the bean does not
                // have.
                boolean isIgnored = !source.equals(sources.get(0)) && descriptor.contains("/mcp/annotation/");
                // Kotlin's metadata describes the bean's class, and would mislead reflection about the view.
                if (!isIgnored && !descriptor.startsWith("Lkotlin/") && copied.add(descriptor)) {
                    writeAttributes(annotation, target.apply(descriptor));
                }
            }
        }
        return copied;
    }

    private static void writeAttributes(Annotation annotation, AnnotationVisitor out) {
        new TreeMap<>(AnnotationUtils.getAnnotationAttributes(annotation))
                .forEach((name, value) -> writeValue(name, value, out));
        out.visitEnd();
    }

    private static void writeValue(@Nullable String name, Object value, AnnotationVisitor out) {
        if (value instanceof Annotation nested) {
            writeAttributes(nested, out.visitAnnotation(name, Type.getDescriptor(nested.annotationType())));
        } else if (value instanceof Enum<?> constant) {
            out.visitEnum(name, Type.getDescriptor(constant.getDeclaringClass()), constant.name());
        } else if (value instanceof Object[] elements) {
            AnnotationVisitor array = out.visitArray(name);
            Stream.of(elements).forEach(element -> writeValue(null, element, array));
            array.visitEnd();
        } else {
            out.visit(name, value instanceof Class<?> type ? Type.getType(type) : value);
        }
    }
}
