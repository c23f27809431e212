package dev.risky.spring.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.spring.App;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.core.convert.converter.Converter;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

class UnknownIdTest {

    record Seat(int row, char letter) {}

    static class Lookup implements Converter<String, Seat> {
        @Override
        public Seat convert(String id) {
            return null;
        }
    }

    @RestController
    static class Seats {
        @GetMapping("/seats/{id}")
        Seat byPath(@PathVariable("id") Seat seat) {
            return seat;
        }

        @GetMapping("/seats")
        Seat byParameter(@RequestParam("id") Seat seat) {
            return seat;
        }
    }

    @Test
    void onlyAnIdThatWasLeftOutIsRequired() {
        try (App app = App.serve(Lookup.class, Seats.class)) {
            assertThat(Stream.of("/seats/7", "/seats?id=7", "/seats?id=", "/seats")
                            .flatMap(path -> app.get(path).isProblem(400, "invalid").errors().stream()))
                    .containsExactly("?id NotFound", "?id NotFound", "?id Required", "?id Required");
        }
    }
}
