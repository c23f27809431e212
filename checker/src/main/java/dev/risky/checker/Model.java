package dev.risky.checker;

import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.MemberReferenceTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreePath;
import com.sun.source.util.Trees;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import javax.lang.model.SourceVersion;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.ModuleElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.type.TypeVariable;
import javax.lang.model.type.WildcardType;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Elements;
import javax.lang.model.util.Types;
import org.jspecify.annotations.Nullable;

/**
 * What javac knows of types. Classes go by their names, as any of them may be absent. What runs for every call is a loop
 * and no stream: javac ends before streams are compiled well.
 */
final class Model {
    static final String RESULT = "dev.risky.Result";
    static final String ERR_EXCEPTION = "dev.risky.ErrException";
    static final String MONO = "reactor.core.publisher.Mono";
    static final String FLUX = "reactor.core.publisher.Flux";
    static final String THROWABLE = "java.lang.Throwable";

    /** The asynchronous wrappers of one value: the JDK's, and those that Spring's ReactiveAdapterRegistry knows. */
    private static final List<String> LATER = List.of(
            "java.util.concurrent.Future",
            "java.util.concurrent.CompletionStage",
            MONO,
            "io.reactivex.rxjava3.core.Single",
            "io.reactivex.rxjava3.core.Maybe",
            "io.smallrye.mutiny.Uni");

    private static final List<String> AROUND = List.of("java.util.Optional", "org.springframework.http.HttpEntity");

    final Elements elements;
    final Types types;
    private final Trees trees;
    private final Map<TypeElement, Set<String>> ancestors = new HashMap<>();

    Model(Trees trees, Elements elements, Types types) {
        this.trees = trees;
        this.elements = elements;
        this.types = types;
    }

    @Nullable
    Element elementAt(TreePath path) {
        return trees.getElement(path);
    }

    /** The method that is declared, called or referred to there. */
    @Nullable
    ExecutableElement methodAt(@Nullable TreePath path) {
        return path != null && trees.getElement(path) instanceof ExecutableElement method ? method : null;
    }

    @Nullable
    TypeMirror typeAt(@Nullable TreePath path) {
        return path == null ? null : trees.getTypeMirror(path);
    }

    /**
     * The source of a method in the same top-level class as the path, or else null. Javac may not have analysed another
     * class yet, or may have rewritten it, so a finding that used it would depend on the order of the files.
     */
    @Nullable
    TreePath declarationOf(ExecutableElement method, TreePath near) {
        TreePath top = Syntax.around(
                near, tree -> near.getCompilationUnit().getTypeDecls().contains(tree));
        Element topClass = elementAt(top);
        Element owner = method;
        while (owner != null && !owner.equals(topClass)) {
            owner = owner.getEnclosingElement();
        }
        MethodTree source = owner == null ? null : trees.getTree(method);
        return source == null || source.getBody() == null ? null : TreePath.getPath(top, source);
    }

    /** The places within a tree that name the variable. */
    List<TreePath> mentionsOf(Element variable, TreePath within) {
        return Syntax.find(
                        within,
                        tree -> tree instanceof IdentifierTree name
                                && name.getName().equals(variable.getSimpleName()))
                .stream()
                .filter(mention -> variable.equals(elementAt(mention)))
                .toList();
    }

    /** The value that a local variable is declared with; null for any other expression, and if it is assigned again. */
    @Nullable
    TreePath valueOf(TreePath expression) {
        Element variable = expression.getLeaf() instanceof IdentifierTree ? elementAt(expression) : null;
        TreePath declaration =
                variable != null && variable.getKind() == ElementKind.LOCAL_VARIABLE ? trees.getPath(variable) : null;
        return variable != null
                        && declaration != null
                        && declaration.getLeaf() instanceof VariableTree declared
                        && declared.getInitializer() != null
                        && mentionsOf(variable, declaration.getParentPath()).stream()
                                .noneMatch(Syntax::isAssigned)
                ? Syntax.inside(declaration, declared.getInitializer())
                : null;
    }

    /** A class in the same module as the element. */
    TypeElement classBeside(Element element, String name) {
        ModuleElement module = elements.getModuleOf(element);
        return module == null ? elements.getTypeElement(name) : elements.getTypeElement(module, name);
    }

    static String nameOf(Element type) {
        return type instanceof TypeElement named ? named.getQualifiedName().toString() : "";
    }

    static TypeElement ownerOf(Element member) {
        return (TypeElement) Objects.requireNonNull(member.getEnclosingElement());
    }

    static @Nullable TypeElement classOf(@Nullable TypeMirror type) {
        return type != null && type.getKind() == TypeKind.DECLARED
                ? (TypeElement) ((DeclaredType) type).asElement()
                : null;
    }

    boolean isA(@Nullable TypeMirror type, String className) {
        TypeElement element = classOf(type);
        return element != null
                && ancestors.computeIfAbsent(element, this::ancestorsOf).contains(className);
    }

    boolean isIn(ExecutableElement method, String className) {
        return isA(ownerOf(method).asType(), className);
    }

    boolean isOperationOfResult(ExecutableElement method) {
        String owner = nameOf(ownerOf(method));
        return owner.equals("dev.risky.concurrent.AsyncResult") || isIn(method, RESULT);
    }

    boolean isInPackage(Element element, String prefix) {
        return elements.getPackageOf(element).getQualifiedName().toString().startsWith(prefix);
    }

    boolean isSubclass(TypeMirror narrow, TypeMirror wide) {
        return types.isSubtype(types.erasure(narrow), types.erasure(wide));
    }

    /** Whether it is a Result, now or later. */
    boolean givesResult(@Nullable TypeMirror type) {
        TypeMirror content = contentOf(type, LATER);
        return isA(content == null ? type : content, RESULT);
    }

    /** The Result in a return type that Risky can serve; null in any other. */
    @Nullable
    TypeMirror resultIn(@Nullable TypeMirror type) {
        if (type == null || isA(type, RESULT)) {
            return type;
        }
        TypeMirror content = contentOf(type, LATER);
        return resultIn(content != null ? content : contentOf(type, AROUND));
    }

    /** Null for a raw Result. */
    @Nullable
    TypeMirror errorOf(@Nullable TypeMirror result) {
        return argument(result, RESULT, 1);
    }

    /** The error that an {@code orReturn()} or {@code unwrap()} may leave with; null where it is not known. */
    @Nullable
    TypeElement errorLeavingAt(TreePath exit) {
        TypeMirror result = exit.getLeaf() instanceof MemberReferenceTree
                ? argument(typeAt(Syntax.receiverOf(exit.getParentPath())), "java.util.stream.Stream", 0)
                : typeAt(Syntax.receiverOf(exit));
        return classOf(errorOf(result));
    }

    /** A type argument that this type gives to one of its ancestors, by its bound if it is a wildcard. */
    @Nullable
    TypeMirror argument(@Nullable TypeMirror type, String ancestor, int index) {
        if (!(type instanceof DeclaredType declared) || !isA(type, ancestor)) {
            return null;
        }
        if (nameOf(declared.asElement()).equals(ancestor)) {
            return declared.getTypeArguments().isEmpty()
                    ? null
                    : bound(declared.getTypeArguments().get(index));
        }
        return types.directSupertypes(type).stream()
                .map(parent -> argument(parent, ancestor, index))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    /** For a lambda or a method reference. */
    boolean returnsNothing(TreePath function) {
        TypeElement type = classOf(typeAt(function));
        return type != null
                && ElementFilter.methodsIn(elements.getAllMembers(type)).stream()
                        .filter(method -> method.getModifiers().contains(Modifier.ABSTRACT))
                        .anyMatch(method -> method.getReturnType().getKind() == TypeKind.VOID);
    }

    /** The class or interface itself, and all above it. */
    Set<TypeElement> lineOf(TypeElement type) {
        return addLine(type, new LinkedHashSet<>());
    }

    private static Set<TypeElement> addLine(@Nullable TypeElement type, Set<TypeElement> found) {
        if (type != null && found.add(type)) {
            addLine(classOf(type.getSuperclass()), found);
            for (TypeMirror parent : type.getInterfaces()) {
                addLine(classOf(parent), found);
            }
        }
        return found;
    }

    private @Nullable TypeMirror contentOf(@Nullable TypeMirror type, List<String> carriers) {
        for (String carrier : carriers) {
            if (isA(type, carrier)) {
                return argument(type, carrier, 0);
            }
        }
        return null;
    }

    /** A captured wildcard is a variable that nobody declared. */
    private static TypeMirror bound(TypeMirror argument) {
        if (argument instanceof WildcardType wildcard && argument.getKind() == TypeKind.WILDCARD) {
            return Objects.requireNonNullElse(wildcard.getExtendsBound(), argument);
        }
        return argument instanceof TypeVariable variable
                        && !SourceVersion.isIdentifier(variable.asElement().getSimpleName())
                ? variable.getUpperBound()
                : argument;
    }

    private Set<String> ancestorsOf(TypeElement type) {
        Set<String> names = new HashSet<>();
        for (TypeElement ancestor : lineOf(type)) {
            names.add(nameOf(ancestor));
        }
        return names;
    }
}
