package dev.risky.spring.entry;

import static java.util.stream.Collectors.joining;

import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.springframework.asm.ClassWriter;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.Opcodes;
import org.springframework.asm.Type;
import org.springframework.core.DefaultParameterNameDiscoverer;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;

/** Writes the class file of a plain view. Each method packs its arguments, and passes them to the view's function. */
final class PlainViewWriter {

    private static final String FIELD = "calls";
    private static final Type FUNCTION = Type.getType(BiFunction.class);
    private static final Type OBJECT = Type.getType(Object.class);

    private final PlainViewClass view;
    private final String internalName;
    private final ClassWriter out = new ClassWriter(ClassWriter.COMPUTE_MAXS);

    private PlainViewWriter(PlainViewClass view) {
        this.view = view;
        this.internalName = ClassUtils.convertClassNameToResourcePath(view.name());
    }

    static byte[] write(PlainViewClass view) {
        return new PlainViewWriter(view).writeClass();
    }

    private byte[] writeClass() {
        String[] interfaces =
                view.interfaces().stream().map(Type::getInternalName).toArray(String[]::new);
        out.visit(
                Opcodes.V17,
                Opcodes.ACC_PUBLIC | Opcodes.ACC_SUPER,
                internalName,
                null,
                OBJECT.getInternalName(),
                interfaces);
        AnnotationCopier.copyClassAnnotations(view.beanClass(), out);
        out.visitField(Opcodes.ACC_PRIVATE | Opcodes.ACC_FINAL, FIELD, FUNCTION.getDescriptor(), null, null);
        writeConstructor();
        for (int index = 0; index < view.methods().size(); index++) {
            writeMethod(index, view.methods().get(index));
        }
        return out.toByteArray();
    }

    private void writeConstructor() {
        MethodVisitor code = out.visitMethod(
                Opcodes.ACC_PUBLIC, "<init>", Type.getMethodDescriptor(Type.VOID_TYPE, FUNCTION), null, null);
        code.visitVarInsn(Opcodes.ALOAD, 0);
        code.visitMethodInsn(Opcodes.INVOKESPECIAL, OBJECT.getInternalName(), "<init>", "()V", false);
        code.visitVarInsn(Opcodes.ALOAD, 0);
        code.visitVarInsn(Opcodes.ALOAD, 1);
        code.visitFieldInsn(Opcodes.PUTFIELD, internalName, FIELD, FUNCTION.getDescriptor());
        code.visitInsn(Opcodes.RETURN);
        code.visitMaxs(0, 0);
    }

    private void writeMethod(int index, Method method) {
        Class<?>[] parameters = view.erasedParameterTypes(method);
        ResolvableType returned = view.returnType(method);
        MethodVisitor code = out.visitMethod(
                method.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED | Modifier.PRIVATE | Opcodes.ACC_VARARGS),
                method.getName(),
                MethodType.methodType(returned.toClass(), parameters).descriptorString(),
                view.parameterTypes(method).stream()
                                .map(PlainViewWriter::signatureOf)
                                .collect(joining("", "(", ")"))
                        + signatureOf(returned),
                Stream.of(method.getExceptionTypes()).map(Type::getInternalName).toArray(String[]::new));
        String[] names = new DefaultParameterNameDiscoverer().getParameterNames(method);
        for (int i = 0; names != null && i < parameters.length; i++) {
            code.visitParameter(names[i], 0);
        }
        AnnotationCopier.copyMethodAnnotations(method, view.beanClass(), parameters.length, code);

        code.visitVarInsn(Opcodes.ALOAD, 0);
        code.visitFieldInsn(Opcodes.GETFIELD, internalName, FIELD, FUNCTION.getDescriptor());
        code.visitLdcInsn(index);
        box(int.class, code);
        packArguments(parameters, code);
        code.visitMethodInsn(
                Opcodes.INVOKEINTERFACE,
                FUNCTION.getInternalName(),
                "apply",
                Type.getMethodDescriptor(OBJECT, OBJECT, OBJECT),
                true);
        returnAs(returned.toClass(), code);
        code.visitMaxs(0, 0);
    }

    private static void packArguments(Class<?>[] parameters, MethodVisitor code) {
        code.visitLdcInsn(parameters.length);
        code.visitTypeInsn(Opcodes.ANEWARRAY, OBJECT.getInternalName());
        int slot = 1;
        for (int i = 0; i < parameters.length; i++) {
            Type type = Type.getType(parameters[i]);
            code.visitInsn(Opcodes.DUP);
            code.visitLdcInsn(i);
            code.visitVarInsn(type.getOpcode(Opcodes.ILOAD), slot);
            box(parameters[i], code);
            code.visitInsn(Opcodes.AASTORE);
            slot += type.getSize();
        }
    }

    private static void box(Class<?> type, MethodVisitor code) {
        if (type.isPrimitive()) {
            Type boxed = Type.getType(ClassUtils.resolvePrimitiveIfNecessary(type));
            code.visitMethodInsn(
                    Opcodes.INVOKESTATIC,
                    boxed.getInternalName(),
                    "valueOf",
                    Type.getMethodDescriptor(boxed, Type.getType(type)),
                    false);
        }
    }

    private static void returnAs(Class<?> returned, MethodVisitor code) {
        Type type = Type.getType(returned);
        if (returned != void.class) {
            String boxed = Type.getInternalName(ClassUtils.resolvePrimitiveIfNecessary(returned));
            code.visitTypeInsn(Opcodes.CHECKCAST, boxed);
            if (returned.isPrimitive()) {
                code.visitMethodInsn(
                        Opcodes.INVOKEVIRTUAL,
                        boxed,
                        returned.getName() + "Value",
                        Type.getMethodDescriptor(type),
                        false);
            }
        }
        code.visitInsn(type.getOpcode(Opcodes.IRETURN));
    }

    /** Writes a generic type as the JVM does. The view has no type variables, so each stands as what it resolves to. */
    private static String signatureOf(ResolvableType type) {
        if (type.isArray()) {
            return "[" + signatureOf(type.getComponentType());
        }
        return !type.hasGenerics() || type.getType() instanceof Class<?>
                ? Type.getDescriptor(type.toClass())
                : Stream.of(type.getGenerics())
                        .map(PlainViewWriter::argumentSignatureOf)
                        .collect(joining("", "L" + Type.getInternalName(type.toClass()) + "<", ">;"));
    }

    private static String argumentSignatureOf(ResolvableType argument) {
        // The bound of a type variable may name that variable again, as in T extends Comparable<T>.
        if (argument.resolve() == null
                || (argument.getType() instanceof TypeVariable<?> && argument.hasUnresolvableGenerics())) {
            return "*";
        }
        if (argument.getType() instanceof WildcardType wildcard) {
            return (wildcard.getLowerBounds().length > 0 ? "-" : "+") + signatureOf(argument);
        }
        return signatureOf(argument);
    }
}
