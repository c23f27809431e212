package dev.risky.spring.oracle;

import dev.risky.Result;
import io.r2dbc.spi.R2dbcBadGrammarException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.transaction.TransactionStatus;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.reactive.TransactionSynchronization;
import org.springframework.transaction.reactive.TransactionSynchronizationManager;
import org.springframework.transaction.support.SimpleTransactionStatus;
import reactor.core.publisher.Mono;

/** Walks a tree of Monos. The two sides differ only in how a method ends, and in how its caller reads that. */
abstract class ReactiveRun {
    static final String BEFORE_COMMIT = "before the commit";
    static final String AFTER_COMMIT = "after the commit";

    enum Kind {
        OK,
        ERR,
        THROWN
    }

    record Outcome(Kind kind, String label) {}

    /** All that the two sides must agree on. */
    record Trace(Map<String, Outcome> outcomes, List<String> rows, Set<String> taps, Map<String, String> cached) {}

    final ReactiveWorld world;
    private final Map<String, Outcome> outcomes = new TreeMap<>();

    ReactiveRun(ReactiveWorld world) {
        this.world = world;
    }

    abstract Mono<Outcome> call(Node node, boolean inTransaction);

    abstract Object value(String text);

    abstract Mono<?> succeed(Node node, TransactionStatus status);

    abstract Mono<?> refuse(Node node, TransactionStatus status, String label, boolean early);

    abstract Mono<?> raise(Node node, TransactionStatus status, Exception exception);

    abstract Mono<Result<String, Oops>> refuseInCallback();

    Trace trace(Node root) {
        world.sql("delete from line").block();
        world.cache.clear();
        world.taps.clear();
        root.all().filter(Node::cachedBefore).forEach(node -> world.cache.put(node.id(), value(Differences.OLD)));
        visit(root, false).block();
        Map<String, String> cached = new TreeMap<>();
        root.all().filter(node -> world.cache.get(node.id()) != null).forEach(node -> {
            Object entry = world.cache.get(node.id()).get();
            cached.put(node.id(), String.valueOf(entry instanceof Result.Ok<?, ?> ok ? ok.value() : entry));
        });
        return new Trace(outcomes, new ArrayList<>(world.rows().block()), new TreeSet<>(world.taps), cached);
    }

    /** Whether its method throws before it has made a Mono, and so does nothing else. */
    static boolean failsAtAssembly(Node node) {
        return !node.failsByFuture()
                && node.children().isEmpty()
                && Set.of(Node.Exit.CHECKED, Node.Exit.UNCHECKED, Node.Exit.OR_RETURN)
                        .contains(node.exit());
    }

    private Mono<Outcome> visit(Node node, boolean inTransaction) {
        return Mono.defer(() -> call(node, inTransaction)).doOnNext(outcome -> outcomes.put(node.id(), outcome));
    }

    Mono<?> body(Node node, boolean inTransaction) {
        TransactionStatus status = statusOf(node.method().propagation(), inTransaction);
        boolean isActive = node.method().propagation() == null ? inTransaction : status.hasTransaction();
        if (failsAtAssembly(node)) {
            return exit(node, status, isActive);
        }
        return world.write(node.id())
                .then(isActive ? leaveHook(node) : Mono.empty())
                .then(Mono.defer(() -> rest(node, node.children(), status, isActive)));
    }

    private Mono<?> rest(Node node, List<Node> children, TransactionStatus status, boolean isActive) {
        if (children.isEmpty()) {
            return exit(node, status, isActive);
        }
        return visit(children.get(0), isActive).flatMap(outcome -> {
            if (!children.get(0).passedOn() || outcome.kind() == Kind.OK) {
                return rest(node, children.subList(1, children.size()), status, isActive);
            }
            String label = "passed on: " + outcome.label();
            return outcome.kind() == Kind.ERR
                    ? refuse(node, status, label, false)
                    : raise(node, status, new Thrown.Unchecked(label));
        });
    }

    private Mono<?> exit(Node node, TransactionStatus status, boolean isActive) {
        return switch (node.exit()) {
            case OK, ROLLBACK_ONLY -> succeed(node, status);
            case ERR -> refuse(node, status, node.id(), false);
            case OR_RETURN -> refuse(node, status, node.id(), true);
            case CHECKED -> raise(node, status, new Thrown.Checked(node.id()));
            case UNCHECKED -> raise(node, status, new Thrown.Unchecked(node.id()));
            // After a failed statement, PostgreSQL would refuse the twin's marks.
            case BAD_SQL ->
                world.isPostgres && isActive
                        ? raise(
                                node,
                                status,
                                new DataIntegrityViolationException(
                                        "as a driver would", new R2dbcBadGrammarException()))
                        : world.sql("delete from nowhere")
                                .cast(Object.class)
                                .onErrorResume(Exception.class, failed -> raise(node, status, failed));
        };
    }

    /** Reactive advice shows no status, so this works it out from the rules of propagation. */
    private static TransactionStatus statusOf(Propagation propagation, boolean inTransaction) {
        boolean has = propagation != null
                && propagation != Propagation.NOT_SUPPORTED
                && propagation != Propagation.NEVER
                && (inTransaction || propagation != Propagation.SUPPORTS);
        return new SimpleTransactionStatus(has && (!inTransaction || propagation == Propagation.REQUIRES_NEW)) {
            @Override
            public boolean hasTransaction() {
                return has;
            }

            @Override
            public boolean hasSavepoint() {
                return inTransaction && propagation == Propagation.NESTED;
            }
        };
    }

    private Mono<Void> leaveHook(Node node) {
        if (node.hook() == Node.Hook.FAILS_AT_COMMIT && world.isPostgres) {
            return world.sql("insert into line values ('poison " + node.id() + "', 'nothing')");
        }
        return TransactionSynchronizationManager.forCurrentTransaction()
                .doOnNext(manager -> manager.registerSynchronization(new TransactionSynchronization() {
                    @Override
                    public Mono<Void> beforeCommit(boolean readOnly) {
                        return switch (node.hook()) {
                            case THROWS_BEFORE_COMMIT -> Mono.error(new Thrown.Other(BEFORE_COMMIT));
                            case JOINS_BEFORE_COMMIT ->
                                world.app
                                        .bean(ReactiveWorld.Joiner.class)
                                        .join(world.write("callback of " + node.id())
                                                .then(refuseInCallback()))
                                        .then();
                            default -> Mono.empty();
                        };
                    }

                    @Override
                    public Mono<Void> afterCommit() {
                        return node.hook() == Node.Hook.THROWS_AFTER_COMMIT
                                ? Mono.error(new Thrown.Other(AFTER_COMMIT))
                                : Mono.empty();
                    }
                }))
                .then();
    }
}
