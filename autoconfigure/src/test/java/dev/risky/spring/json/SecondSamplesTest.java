package dev.risky.spring.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.EarlyReturn;
import dev.risky.ErrException;
import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.spring.App;
import dev.risky.spring.json.SecondSamples.OrderError;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.springframework.boot.SpringBootVersion;
import org.springframework.core.io.ClassPathResource;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.HttpClientErrorException;

/** What commit a2b70fe stored still opens, whole. Never edit a sample file: add another. */
class SecondSamplesTest {

    /** A remote Failure's cause is an exception of Spring's, so each Boot line has its own sample. */
    private static final String REMOTE =
            "results-2-remote-boot" + SpringBootVersion.getVersion().charAt(0) + ".ser";

    @RestController
    static class Routes {
        @GetMapping("/remote")
        Result<?, Failure> remote() throws IOException, ClassNotFoundException {
            return Result.err((Failure) deserialised(REMOTE));
        }
    }

    private static App app;

    @BeforeAll
    static void start() {
        app = App.serve(Routes.class);
    }

    @AfterAll
    static void stop() {
        app.close();
    }

    private static String text(String file) throws IOException {
        return new ClassPathResource("stored/" + file).getContentAsString(UTF_8);
    }

    private static Object deserialised(String file) throws IOException, ClassNotFoundException {
        try (ObjectInputStream in = new ObjectInputStream(new ClassPathResource("stored/" + file).getInputStream())) {
            return in.readObject();
        }
    }

    @Test
    void jsonWithDeclaredTypesOpens() throws IOException {
        assertThat(Mapper.of(app.context).read(text("results-2.json"), SecondSamples.Declared.class))
                .usingRecursiveComparison()
                .withEqualsForType(
                        (one, other) -> one.getClass() == other.getClass(), SecondSamples.LockedException.class)
                .withEqualsForType(Object::equals, OrderError.class)
                .withEqualsForType(Object::equals, SecondSamples.StockError.class)
                .isEqualTo(SecondSamples.declared(SecondSamples.REMOTE, null));
    }

    @Test
    void jsonWithTypeIdsOpens() throws IOException {
        assertThat(Mapper.typed(app.context, "JAVA_LANG_OBJECT")
                        .read(text("results-2-typed.json"), SecondSamples.Entry.class))
                .isEqualTo(new SecondSamples.Entry(SecondSamples.undeclared(SecondSamples.REMOTE)));
    }

    @Test
    void serialisedResultsOpen() throws IOException, ClassNotFoundException {
        assertThat(deserialised("results-2.ser")).isEqualTo(SecondSamples.undeclared(SecondSamples.REMOTE));
    }

    @Test
    void serialisedExceptionsAndCausesOpen() throws IOException, ClassNotFoundException {
        List<?> read = (List<?>) deserialised("results-2-exceptions.ser");

        ErrException unwrapped = (ErrException) read.get(0);
        assertThat(unwrapped.err()).isEqualTo(Result.err(SecondSamples.TOO_FEW));
        assertThat(unwrapped).hasMessage("unwrap() was called on an Err: TooFew[sku=A-17, available=2]");
        assertThat(((EarlyReturn) read.get(1)).error()).isEqualTo(SecondSamples.FULL);

        Failure fault = (Failure) read.get(2);
        assertThat(fault.notes()).containsExactly("tenant 7");
        assertThat(fault.cause().orElseThrow()).isInstanceOf(IOException.class).hasMessage("disk");
        assertThat(((Failure) read.get(3)).cause().orElseThrow())
                .as("the stand-in for a cause that could not be serialised")
                .hasMessage("java.io.IOException: outer")
                .cause()
                .hasMessageContaining("unwrap() was called on an Err");
        assertThat(((OrderError.Unwrapped) read.get(4)).cause()).isSameAs(unwrapped);
    }

    @Test
    void aSerialisedFailureOfAnotherServiceOpensAndIsStillNotPassedOn() throws IOException, ClassNotFoundException {
        Failure remote = (Failure) deserialised(REMOTE);

        assertThat(remote).isEqualTo(SecondSamples.REMOTE);
        assertThat(remote.cause()).containsInstanceOf(HttpClientErrorException.Unauthorized.class);
        assertThat(app.get("/remote").isProblem(502, "bad-gateway").text()).doesNotContain("expired");
    }
}
