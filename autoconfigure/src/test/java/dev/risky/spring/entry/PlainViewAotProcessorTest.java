package dev.risky.spring.entry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.when;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.aot.generate.GeneratedFiles;
import org.springframework.aot.generate.GenerationContext;
import org.springframework.aot.generate.InMemoryGeneratedFiles;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.messaging.handler.annotation.MessageMapping;

class PlainViewAotProcessorTest {

    @Retention(RetentionPolicy.RUNTIME)
    @interface McpTool {}

    static class PlainTool {
        @McpTool
        String run() {
            return "done";
        }
    }

    static class UntypedHandler {
        @MessageMapping("untyped")
        Object run() {
            return "done";
        }
    }

    static class PlainHandler {
        @MessageMapping("plain")
        String run() {
            return "done";
        }
    }

    @Test
    void aViewIsGeneratedForEachBeanThatGetsOneWithoutDeclaringAResult() {
        DefaultListableBeanFactory beans = new DefaultListableBeanFactory();
        List.of(PlainTool.class, UntypedHandler.class, PlainHandler.class)
                .forEach(type -> beans.registerBeanDefinition(type.getName(), new RootBeanDefinition(type)));
        InMemoryGeneratedFiles files = new InMemoryGeneratedFiles();
        // Spring 6 and 7 have no constructor of DefaultGenerationContext in common.
        GenerationContext generation = mock();
        when(generation.getGeneratedFiles()).thenReturn(files);
        when(generation.getRuntimeHints()).thenReturn(new RuntimeHints());

        new PlainViewAotProcessor().processAheadOfTime(beans).applyTo(generation, null);

        assertThat(files.getGeneratedFiles(GeneratedFiles.Kind.CLASS).keySet())
                .map(path -> path.substring(path.indexOf('$') + 1))
                .containsExactlyInAnyOrder("PlainTool_PlainView.class", "UntypedHandler_PlainView.class");
    }
}
