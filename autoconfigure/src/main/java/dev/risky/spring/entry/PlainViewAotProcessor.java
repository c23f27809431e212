package dev.risky.spring.entry;

import dev.risky.spring.plan.MethodDeclarations;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.springframework.aot.generate.GeneratedFiles;
import org.springframework.aot.generate.GenerationContext;
import org.springframework.aot.hint.ExecutableMode;
import org.springframework.aot.hint.MemberCategory;
import org.springframework.aot.hint.ReflectionHints;
import org.springframework.beans.factory.aot.BeanFactoryInitializationAotContribution;
import org.springframework.beans.factory.aot.BeanFactoryInitializationAotProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.io.ByteArrayResource;
import org.springframework.util.ClassUtils;

/** Generates the plain view of each bean that has an entry method, since a native image cannot define a class. */
final class PlainViewAotProcessor implements BeanFactoryInitializationAotProcessor {

    @Override
    public BeanFactoryInitializationAotContribution processAheadOfTime(ConfigurableListableBeanFactory beans) {
        List<Class<?>> beanClasses = Stream.of(beans.getBeanDefinitionNames())
                .<Class<?>>map(name -> beans.getType(name, false))
                .filter(Objects::nonNull)
                .<Class<?>>map(ClassUtils::getUserClass)
                .distinct()
                .filter(PlainViewAotProcessor::mayGetView)
                .toList();
        return (generation, code) -> beanClasses.forEach(type -> generate(PlainViewClass.of(type), generation));
    }

    private static boolean mayGetView(Class<?> type) {
        return EntryMethodValidator.candidatesIn(type).stream().anyMatch(EntryAnnotations::isEntry)
                || !MethodDeclarations.methods(type, method -> getsViewWithoutResult(method, type))
                        .isEmpty();
    }

    /** A tool may end with {@code unwrap()}, and an RSocket handler may return a Result as an {@code Object}. */
    private static boolean getsViewWithoutResult(Method method, Class<?> type) {
        return EntryAnnotations.simpleNamesOn(method).stream()
                .anyMatch(name -> name.matches("Tool|Mcp.*")
                        || (name.matches("(Message|Connect)Mapping|MessageExceptionHandler|RSocketExchange")
                                && EntryMethodInvokerRegistry.mayReturnResult(method, type)));
    }

    private static void generate(PlainViewClass view, GenerationContext generation) {
        generation
                .getGeneratedFiles()
                .addFile(
                        GeneratedFiles.Kind.CLASS,
                        ClassUtils.convertClassNameToResourcePath(view.name()) + ClassUtils.CLASS_FILE_SUFFIX,
                        new ByteArrayResource(PlainViewWriter.write(view)));
        ReflectionHints hints = generation.getRuntimeHints().reflection();
        hints.registerType(
                org.springframework.aot.hint.TypeReference.of(view.name()),
                MemberCategory.INVOKE_DECLARED_CONSTRUCTORS,
                MemberCategory.INVOKE_DECLARED_METHODS);
        view.methods().forEach(method -> hints.registerMethod(method, ExecutableMode.INVOKE));
    }
}
