package dev.risky.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.risky.annotation.From;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.springframework.core.ResolvableType;
import org.springframework.util.Assert;

class ErrorSamplesTest {

    enum Door {
        LOCKED,
        JAMMED
    }

    record Iban(String text) {
        Iban {
            Assert.isTrue(text.startsWith("DE"), "no IBAN");
        }
    }

    record Node(String name, List<Node> children) {}

    sealed interface Trouble {
        record TooFew(int wanted, int available) implements Trouble {
            public TooFew {
                Assert.isTrue(wanted > available && available >= 0, "enough");
            }
        }

        record Booked(LocalDate from, LocalDate to, String email) implements Trouble {
            public Booked {
                Assert.isTrue(from.isBefore(to) && email.contains("@"), "wrong");
            }
        }

        record Rich(Optional<UUID> id, Map<Door, Set<BigDecimal>> prices, Node tree, Duration pause)
                implements Trouble {}

        @From
        record AtDoor(Door door) implements Trouble {}
    }

    record Refused(Iban account) {}

    record Broken(UncheckedIOException cause) {}

    record Late(Runnable callback) {}

    static class WithIban {
        @Sample
        static final Iban IBAN = new Iban("DE02");
    }

    public static class Cases {
        @ParameterizedTest(name = "{0}")
        @ErrorSource
        public void each(Trouble error) {
            assertThat(error).hasNoNullFieldsOrProperties();
        }
    }

    private static List<Object> samplesOf(Class<?> type) {
        return new ErrorSamples(ErrorSamplesTest.class).of(ResolvableType.forClass(type));
    }

    @Test
    void eachVariantHasOneRunWithValuesThatItsConstructorAccepts() {
        assertThat(Launched.runsOf(Cases.class, "each"))
                .containsExactly(
                        "TooFew[wanted=2, available=1]",
                        "Booked[from=2030-01-02, to=2030-01-03, email=sample3@example.com]",
                        "Rich[id=Optional[00000000-0000-0000-0000-000000000001], prices={JAMMED=[2]}, tree=Node[name=sample3, children=[]], pause=PT4S]",
                        "AtDoor[door=LOCKED]",
                        "AtDoor[door=JAMMED]");
    }

    @Test
    void aListOfErrorsHoldsOneVariantAtATime() {
        assertThat(new ErrorSamples(getClass()).of(ResolvableType.forClassWithGenerics(List.class, Door.class)))
                .containsExactly(List.of(Door.LOCKED), List.of(Door.JAMMED));
    }

    @Test
    void anExceptionIsBuiltWithWhatItNeeds() {
        assertThat(((Broken) samplesOf(Broken.class).get(0)).cause()).hasCauseInstanceOf(IOException.class);
    }

    @Test
    void aComponentThatCannotBeBuiltIsNamedWithTheWayToSupplyIt() {
        assertThatThrownBy(() -> samplesOf(Refused.class))
                .hasMessageContainingAll("Refused.account", "no IBAN", "@Sample static final Iban");
        assertThatThrownBy(() -> samplesOf(Late.class))
                .hasMessageContainingAll("Late.callback", "Runnable is abstract");
    }

    @Test
    void aSuppliedValueIsUsed() {
        assertThat(new ErrorSamples(WithIban.class).of(ResolvableType.forClass(Refused.class)))
                .containsExactly(new Refused(WithIban.IBAN));
    }
}
