package dev.risky.spring.oracle;

import dev.risky.Result;
import dev.risky.spring.oracle.Declaration.Caching;
import dev.risky.spring.oracle.Differences.Fate;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.springframework.transaction.TransactionStatus;
import org.springframework.transaction.UnexpectedRollbackException;
import reactor.core.publisher.Mono;

/**
 * The twin: plain Spring, with exceptions. It learns from the database which taps would be due, by marks that last or not. Spring
 * commits a reactive transaction whose participant has failed, so an Err's doom is a mark too.
 */
final class ReactiveExceptionRun extends ReactiveRun {
    private static final String MARK = "mark ";
    private static final String DOOM = MARK + "doom ";

    /** What a method's body did. */
    private static final class Ending {
        boolean succeeded;
        boolean undone;
        boolean commitsErr;
        String errLabel;
    }

    private final Map<String, Ending> endings = new HashMap<>();
    private final Map<String, String> tapsByMark = new HashMap<>();
    private final Set<String> errorTaps = new HashSet<>();
    private final Set<String> marks = new HashSet<>();

    ReactiveExceptionRun(ReactiveWorld world) {
        super(world);
    }

    @Override
    Trace trace(Node root) {
        Trace trace = super.trace(root);
        marks.addAll(trace.rows());
        trace.rows().removeIf(row -> row.startsWith(MARK));
        trace.taps().addAll(errorTaps);
        tapsByMark.forEach((mark, tap) -> trace.taps().addAll(marks.contains(mark) ? Set.of(tap) : Set.of()));
        return trace;
    }

    /** The calls that gave a value to store, though their work was rolled back. */
    List<String> staleIn(Node root) {
        return root.all()
                .filter(node -> node.method().caching() == Caching.CACHEABLE
                        || node.method().caching() == Caching.PUT)
                .map(Node::id)
                .filter(id -> endings.containsKey(id)
                        && endings.get(id).succeeded
                        && (endings.get(id).undone || !marks.contains(MARK + id)))
                .toList();
    }

    @Override
    Mono<Outcome> call(Node node, boolean inTransaction) {
        Ending ending = new Ending();
        endings.put(node.id(), ending);
        return world.call(node, () -> body(node, inTransaction))
                .materialize()
                .flatMap(signal -> outcomeOf(
                        node,
                        ending,
                        (String) signal.get(),
                        signal.isOnError() ? Thrown.label(signal.getThrowable()) : null));
    }

    private Mono<Outcome> outcomeOf(Node node, Ending ending, String value, String failure) {
        if (ending.commitsErr
                && !ending.undone
                && ending.errLabel.equals(failure)
                && node.method().caching() == Caching.EVICT) {
            world.cache.evict(node.id());
        }
        // Spring may replace the callback's exception with one of its own.
        boolean isLate = AFTER_COMMIT.equals(failure) || "IllegalStateException".equals(failure);
        Outcome outcome = failure == null
                ? new Outcome(Kind.OK, value)
                : new Outcome(
                        !isLate && (node.method().risky() || failure.equals(ending.errLabel)) ? Kind.ERR : Kind.THROWN,
                        failure);
        if (node.method().tapped() && outcome.kind() == Kind.ERR) {
            errorTaps.add(node.id() + ": Err " + failure);
        } else if (node.method().tapped() && !ending.undone && (value != null || (isLate && ending.succeeded))) {
            tapsByMark.put(MARK + "caller of " + node.id(), node.id() + ": ok " + (value != null ? value : node.id()));
            return world.write(MARK + "caller of " + node.id()).thenReturn(outcome);
        }
        return Mono.just(outcome);
    }

    @Override
    Object value(String text) {
        return text;
    }

    @Override
    Mono<?> succeed(Node node, TransactionStatus status) {
        return end(node, status).flatMap(ending -> {
            ending.succeeded = true;
            return ending.undone && !isGuest(status)
                    ? Mono.error(new UnexpectedRollbackException(DOOM))
                    : world.write(MARK + node.id()).thenReturn(node.id());
        });
    }

    @Override
    Mono<?> refuse(Node node, TransactionStatus status, String label, boolean early) {
        return early && !Differences.takesEarlyReturn(node.method())
                ? Mono.error(new Thrown.Undone(label))
                : failAsErr(node, status, label, false);
    }

    @Override
    Mono<?> raise(Node node, TransactionStatus status, Exception exception) {
        if (Differences.countsAsErr(node.method(), exception)) {
            return failAsErr(node, status, Thrown.label(exception), Differences.alwaysRollsBack(exception));
        }
        return end(node, status)
                .flatMap(ending -> Mono.error(
                        ending.undone && status.isNewTransaction()
                                ? new Thrown.Undone(Thrown.label(exception))
                                : exception));
    }

    @Override
    Mono<Result<String, Oops>> refuseInCallback() {
        return Mono.error(new Thrown.Undone(BEFORE_COMMIT));
    }

    private Mono<?> failAsErr(Node node, TransactionStatus status, String label, boolean mustRollBack) {
        return end(node, status).flatMap(ending -> {
            Fate fate = mustRollBack ? Fate.ROLLS_BACK : Differences.fateOfErr(node.method(), status, false);
            ending.errLabel = label;
            ending.commitsErr = fate == Fate.COMMITS;
            if (ending.commitsErr && ending.undone && !isGuest(status)) {
                return Mono.error(new UnexpectedRollbackException(DOOM));
            }
            if (fate != Fate.ROLLS_BACK) {
                return Mono.error(new Thrown.Kept(label));
            }
            return (status.hasTransaction() && isGuest(status) ? world.write(DOOM + node.id()) : Mono.empty())
                    .then(Mono.error(new Thrown.Undone(label)));
        });
    }

    private Mono<Ending> end(Node node, TransactionStatus status) {
        return world.rows().map(rows -> {
            Ending ending = endings.get(node.id());
            ending.undone = status.hasTransaction() && rows.stream().anyMatch(row -> row.startsWith(DOOM));
            return ending;
        });
    }

    private static boolean isGuest(TransactionStatus status) {
        return !status.isNewTransaction() && !status.hasSavepoint();
    }
}
