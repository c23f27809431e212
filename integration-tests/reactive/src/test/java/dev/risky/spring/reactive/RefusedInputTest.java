package dev.risky.spring.reactive;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.Problem;
import dev.risky.spring.App;
import dev.risky.spring.Reply;
import dev.risky.spring.problem.ProblemMapping;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.annotation.Bean;
import org.springframework.core.convert.converter.Converter;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.ModelAttribute;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.bind.annotation.RestControllerAdvice;

/** A constructor, a setter or a converter refuses what a request holds, on both web stacks. */
class RefusedInputTest {

    private static final List<Function<Object[], App>> STACKS = List.of(App::serve, App::react);

    @Problem(status = 423)
    static class Reserved extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    static String checked(String text) {
        return switch (text) {
            case "problem" -> throw new Reserved();
            case "err" -> Result.<String, Failure>err(Failure.conflict("Taken")).unwrap();
            case "unmapped" -> Result.<String, String>err("secret").unwrap();
            default -> throw new IllegalArgumentException("secret");
        };
    }

    public record Name(String text) {
        public Name {
            text = checked(text);
        }
    }

    public record Tag(int length) {}

    public record Tagged(Tag text) {}

    public static class Form {
        public void setText(String text) {
            checked(text);
        }
    }

    static class TagConverter implements Converter<String, Tag> {
        @Override
        public Tag convert(String text) {
            return new Tag(checked(text).length());
        }
    }

    @RestController
    static class Names {
        @PostMapping("/body")
        void body(@RequestBody List<Name> names) {}

        @GetMapping("/constructor")
        void constructor(@ModelAttribute Name name) {}

        @GetMapping("/setter")
        void setter(@ModelAttribute Form form) {}

        @GetMapping("/converter")
        void converter(@RequestParam Tag text) {}

        @GetMapping("/converted-property")
        void convertedProperty(@ModelAttribute Tagged tagged) {}
    }

    @RestControllerAdvice
    static class CatchAll {
        @ExceptionHandler
        String any(Exception thrown) {
            return "sorry";
        }
    }

    static class WideMapping {
        @Bean
        ProblemMapping illegalArguments() {
            return ProblemMapping.of(IllegalArgumentException.class, 503);
        }
    }

    private static Reply post(App app, String text) {
        return app.post("/body", "[{\"text\":\"" + text + "\"}]");
    }

    @ParameterizedTest
    @ValueSource(classes = {Object.class, CatchAll.class})
    void aProblemOrAnErrAnswersAsItself(Class<?> advice) {
        for (Function<Object[], App> stack : STACKS) {
            try (App app = stack.apply(new Object[] {Names.class, TagConverter.class, advice})) {
                post(app, "problem").isProblem(423, "reserved");
                assertThat(post(app, "err").isProblem(409, "conflict").at("$.detail"))
                        .isEqualTo("Taken");
                for (String path : List.of("/constructor", "/setter", "/converter", "/converted-property")) {
                    app.get(path + "?text=problem").isProblem(423, "reserved");
                    app.get(path + "?text=err").isProblem(409, "conflict");
                }
            }
        }
    }

    @Test
    void whatHasNoProblemOfItsOwnStaysTheClientsMistake() {
        for (Function<Object[], App> stack : STACKS) {
            try (App app = stack.apply(new Object[] {Names.class, TagConverter.class, WideMapping.class})) {
                for (String text : List.of("unmapped", "other")) {
                    post(app, text).isProblem(400, "invalid");
                    app.get("/converter?text=" + text).isProblem(400, "invalid");
                }
            }
        }
    }
}
