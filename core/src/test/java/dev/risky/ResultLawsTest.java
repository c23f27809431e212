package dev.risky;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.Function;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Functions;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class ResultLawsTest {

    private static final String SEED = "9457";

    @Provide
    Arbitrary<Result<Integer, Integer>> results() {
        return Arbitraries.oneOf(
                Arbitraries.integers().map(Result::<Integer, Integer>ok),
                Arbitraries.integers().map(Result::<Integer, Integer>err));
    }

    @Provide
    Arbitrary<Function<Integer, Integer>> changes() {
        return Functions.function(Function.class).returning(Arbitraries.integers());
    }

    @Provide
    Arbitrary<Function<Integer, Result<Integer, Integer>>> steps() {
        return Functions.function(Function.class).returning(results());
    }

    @Property(seed = SEED, tries = 200)
    void identityChangesNothing(@ForAll("results") Result<Integer, Integer> result) {
        assertThat(result.map(value -> value)).isEqualTo(result);
        assertThat(result.mapErr(error -> error)).isEqualTo(result);
        assertThat(result.andThen(Result::ok)).isEqualTo(result);
        assertThat(result.orElse(Result::err)).isEqualTo(result);
        assertThat(result.swap().swap()).isEqualTo(result);
    }

    @Property(seed = SEED, tries = 200)
    void mapsCompose(
            @ForAll("results") Result<Integer, Integer> result,
            @ForAll("changes") Function<Integer, Integer> f,
            @ForAll("changes") Function<Integer, Integer> g) {
        assertThat(result.map(f).map(g)).isEqualTo(result.map(f.andThen(g)));
        assertThat(result.mapErr(f).mapErr(g)).isEqualTo(result.mapErr(f.andThen(g)));
        assertThat(result.map(f).mapErr(g)).isEqualTo(result.mapErr(g).map(f));
        assertThat(result.mapErr(f)).isEqualTo(result.swap().map(f).swap());
    }

    @Property(seed = SEED, tries = 200)
    void aStepRunsOnItsOwnSideOnly(@ForAll int n, @ForAll("steps") Function<Integer, Result<Integer, Integer>> f) {
        Result<Integer, Integer> ok = Result.ok(n);
        Result<Integer, Integer> err = Result.err(n);
        assertThat(ok.andThen(f)).isEqualTo(f.apply(n));
        assertThat(err.orElse(f)).isEqualTo(f.apply(n));
        assertThat(err.andThen(f)).isSameAs(err);
        assertThat(ok.orElse(f)).isSameAs(ok);
    }

    @Property(seed = SEED, tries = 200)
    void stepsAssociate(
            @ForAll("results") Result<Integer, Integer> result,
            @ForAll("steps") Function<Integer, Result<Integer, Integer>> f,
            @ForAll("steps") Function<Integer, Result<Integer, Integer>> g) {
        assertThat(result.andThen(f).andThen(g))
                .isEqualTo(result.andThen(n -> f.apply(n).andThen(g)));
        assertThat(result.orElse(f).orElse(g))
                .isEqualTo(result.orElse(n -> f.apply(n).orElse(g)));
        assertThat(Result.flatten(result.map(f))).isEqualTo(result.andThen(f));
    }

    @Property(seed = SEED, tries = 200)
    void aScopeIsAChain(@ForAll("results") Result<Integer, Integer> a, @ForAll("results") Result<Integer, Integer> b) {
        Result<Integer, Integer> sum = Result.scope(s -> s.get(a) + s.get(b));
        assertThat(sum).isEqualTo(a.andThen(x -> b.map(y -> x + y)));
        assertThat(a.and(b)).isEqualTo(a.andThen(x -> b));
        assertThat(a.or(b)).isEqualTo(a.orElse(x -> b));
    }
}
