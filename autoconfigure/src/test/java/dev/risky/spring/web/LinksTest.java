package dev.risky.spring.web;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.hateoas.server.mvc.WebMvcLinkBuilder.linkTo;
import static org.springframework.hateoas.server.mvc.WebMvcLinkBuilder.methodOn;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.spring.App;
import dev.risky.spring.web.Parts.Item;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.hateoas.CollectionModel;
import org.springframework.hateoas.EntityModel;
import org.springframework.hateoas.Link;
import org.springframework.hateoas.server.RepresentationModelProcessor;
import org.springframework.hateoas.server.mvc.WebMvcLinkBuilder;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.mvc.method.annotation.MvcUriComponentsBuilder;
import org.springframework.web.util.UriComponentsBuilder;

class LinksTest {

    static class AddLink implements RepresentationModelProcessor<EntityModel<Item>> {
        @Override
        public EntityModel<Item> process(EntityModel<Item> model) {
            return model.add(Link.of("/x", "extra"));
        }
    }

    @RestController
    static class Models {
        @GetMapping("/plain")
        EntityModel<Item> plain() {
            return EntityModel.of(Parts.ITEM);
        }

        @GetMapping("/result")
        Result<EntityModel<Item>, Failure> result() {
            return Result.ok(plain());
        }

        @GetMapping("/entity")
        ResponseEntity<Result<EntityModel<Item>, Failure>> entity() {
            return ResponseEntity.ok(result());
        }

        @GetMapping("/inner")
        Result<ResponseEntity<EntityModel<Item>>, Failure> inner() {
            return Result.ok(ResponseEntity.ok(plain()));
        }

        @GetMapping("/later")
        CompletionStage<Result<EntityModel<Item>, Failure>> later() {
            return completedFuture(result());
        }

        @GetMapping("/inner-later")
        Result<CompletionStage<EntityModel<Item>>, Failure> innerLater() {
            return Result.ok(completedFuture(plain()));
        }

        @GetMapping("/bystander")
        ResponseEntity<EntityModel<Item>> bystander() {
            return ResponseEntity.ok(plain());
        }

        @GetMapping("/all")
        Result<CollectionModel<EntityModel<Item>>, Failure> all() {
            return Result.ok(CollectionModel.of(List.of(plain())));
        }
    }

    @Test
    void aProcessorRunsOnceOnAnOksModel() {
        try (App app = App.serve(Models.class, AddLink.class, "test.with=hateoas")) {
            String plain = app.get("/plain").whole();
            assertThat(plain).contains("_links").containsOnlyOnce("/x");
            assertThat(Stream.of("/result", "/later", "/inner-later")
                            .map(path -> app.get(path).whole()))
                    .containsOnly(plain);
            assertThat(Stream.of("/entity", "/inner").map(path -> app.get(path).whole()))
                    .containsOnly(app.get("/bystander").whole());
            assertThat(app.get("/bystander").text()).containsOnlyOnce("/x");
            assertThat(app.get("/all").text()).containsOnlyOnce("/x");
        }
    }

    @RestController
    static class Things {
        @GetMapping("/things/{id}")
        public Result<String, Failure> thing(@PathVariable long id) {
            return Result.ok("thing");
        }

        @GetMapping("/parts/{id}")
        public ResponseEntity<Result<String, Failure>> part(@PathVariable long id) {
            return ResponseEntity.ok(thing(id));
        }

        @GetMapping("/links")
        public List<String> links() throws NoSuchMethodException {
            UriComponentsBuilder mvc = MvcUriComponentsBuilder.fromMethodName(Things.class, "thing", 1L);
            WebMvcLinkBuilder hateoas = linkTo(Things.class.getMethod("thing", long.class), 1L);

            return List.of(
                    mvc.toUriString(),
                    hateoas.toString(),
                    MvcUriComponentsBuilder.fromMethodCall(
                                    MvcUriComponentsBuilder.on(Things.class).part(1))
                            .toUriString(),
                    linkTo(methodOn(Things.class).part(1)).toString());
        }
    }

    @Test
    void theFormsOfALinkThatTheManualGivesWork() {
        try (App app = App.serve(Things.class)) {
            assertThat(app.get("/links").text().replace("http://127.0.0.1:" + app.port(), ""))
                    .isEqualTo("[\"/things/1\",\"/things/1\",\"/parts/1\",\"/parts/1\"]");
        }
    }
}
