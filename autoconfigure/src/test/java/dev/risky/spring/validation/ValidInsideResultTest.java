package dev.risky.spring.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.risky.Result;
import dev.risky.spring.App;
import jakarta.validation.ConstraintViolationException;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.NotNull;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.Test;
import org.springframework.validation.annotation.Validated;

/** Each method with a Result has a twin with an Optional. */
class ValidInsideResultTest {

    record Name(@NotBlank String text) {}

    @Validated
    static class Names {
        public Result<@Valid Name, Name> inside(Result<Name, Name> given) {
            return given;
        }

        public Optional<@Valid Name> inside(Name given) {
            return Optional.of(given);
        }

        public @Valid Result<Name, Name> outside(Result<Name, Name> given) {
            return given;
        }

        public @Valid Optional<Name> outside(Name given) {
            return Optional.of(given);
        }

        public Result<@NotNull Name, Name> present(Result<Name, Name> given) {
            return given;
        }

        public String sibling(@NotBlank String text) {
            return text;
        }
    }

    private static List<String> paths(Runnable call) {
        return catchThrowable(call::run) instanceof ConstraintViolationException refused
                ? refused.getConstraintViolations().stream()
                        .map(violation -> StreamSupport.stream(
                                        violation.getPropertyPath().spliterator(), false)
                                .map(node -> node.getName())
                                .collect(Collectors.joining(".")))
                        .toList()
                : List.of();
    }

    @Test
    void anOksValueIsValidatedAndAnErrIsNot() {
        try (App app = App.start(Names.class)) {
            Names names = app.bean(Names.class);
            Name blank = new Name("");
            assertThat(paths(() -> names.inside(Result.ok(blank))))
                    .hasSize(1)
                    .isEqualTo(paths(() -> names.inside(blank)));
            assertThat(paths(() -> names.outside(Result.ok(blank))))
                    .hasSize(1)
                    .isEqualTo(paths(() -> names.outside(blank)));
            assertThat(paths(() -> names.present(Result.ok(null)))).hasSize(1);
            for (Result<Name, Name> fine : List.<Result<Name, Name>>of(Result.ok(new Name("a")), Result.err(blank))) {
                assertThat(List.of(names.inside(fine), names.outside(fine), names.present(fine)))
                        .containsOnly(fine);
            }
            assertThat(names.sibling("x")).isEqualTo("x");
        }
    }
}
