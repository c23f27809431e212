package dev.risky.spring.oracle;

import dev.risky.Result;
import org.springframework.transaction.TransactionStatus;
import reactor.core.publisher.Mono;

/** The side that gives Errs. It leaves everything to Risky. */
final class ReactiveErrRun extends ReactiveRun {
    ReactiveErrRun(ReactiveWorld world) {
        super(world);
    }

    @Override
    Mono<Outcome> call(Node node, boolean inTransaction) {
        return world.call(
                        node,
                        () -> failsAtAssembly(node) && node.exit() != Node.Exit.OR_RETURN
                                ? throwFor(node)
                                : body(node, inTransaction))
                .map(given -> ((Result<?, ?>) given)
                        .match(
                                value -> new Outcome(Kind.OK, (String) value),
                                error -> new Outcome(Kind.ERR, Thrown.label(error))))
                .onErrorResume(thrown -> Mono.just(new Outcome(Kind.THROWN, Thrown.label(thrown))));
    }

    private static Mono<?> throwFor(Node node) throws Exception {
        throw node.exit() == Node.Exit.CHECKED ? new Thrown.Checked(node.id()) : new Thrown.Unchecked(node.id());
    }

    @Override
    Object value(String text) {
        return Result.ok(text);
    }

    @Override
    Mono<?> succeed(Node node, TransactionStatus status) {
        return Mono.just(value(node.id()));
    }

    @Override
    Mono<?> refuse(Node node, TransactionStatus status, String label, boolean early) {
        Result<String, Oops> err = Result.err(new Oops.Refused(label));
        return Mono.just(early ? err.orReturn() : err);
    }

    @Override
    Mono<?> raise(Node node, TransactionStatus status, Exception exception) {
        return Mono.error(exception);
    }

    @Override
    Mono<Result<String, Oops>> refuseInCallback() {
        return Mono.just(Result.err(new Oops.Refused(BEFORE_COMMIT)));
    }
}
