package dev.risky.spring.oracle;

import static org.springframework.transaction.support.TransactionSynchronizationManager.getResource;
import static org.springframework.transaction.support.TransactionSynchronizationManager.isActualTransactionActive;

import dev.risky.Result;
import dev.risky.spring.oracle.Declaration.Caching;
import dev.risky.spring.oracle.Differences.Fate;
import dev.risky.spring.oracle.Run.Trace;
import jakarta.persistence.EntityManagerFactory;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.springframework.jdbc.datasource.DataSourceUtils;
import org.springframework.transaction.TransactionStatus;
import org.springframework.transaction.UnexpectedRollbackException;

/**
 * The twin: plain Spring, with exceptions. It has no taps, so it learns which would be due from the database, by writing
 * a mark where one would wait and seeing whether the mark lasts.
 */
final class ExceptionRun extends Run {

    private static final String MARK = "mark ";
    private static final String DOOM = MARK + "doom ";

    /** What a method's body did. */
    private static final class Ending {
        boolean succeeded;
        boolean undone;
        boolean hasTransaction;
        String errLabel;
        String unconvertedLabel;
        boolean commitsErr;
        BooleanSupplier workLasted = () -> true;
    }

    private final Map<String, Ending> endings = new HashMap<>();
    private final Map<String, BooleanSupplier> taps = new HashMap<>();
    private final Set<String> lastingMarks = new HashSet<>();
    private final List<Object> viewsEntityManager = new ArrayList<>();
    private final Map<String, Object> persistedBy = new HashMap<>();

    ExceptionRun(World world) {
        super(world);
    }

    @Override
    Trace trace(Node root) {
        Trace trace = super.trace(root);
        List<Set<String>> tables = List.of(trace.firstRows(), trace.secondRows());
        tables.forEach(lastingMarks::addAll);
        for (Set<String> rows : tables) {
            rows.removeIf(row -> row.startsWith(MARK));
            taps.forEach((row, isDue) -> rows.addAll(isDue.getAsBoolean() ? Set.of(row) : Set.of()));
        }
        return trace;
    }

    /** The calls that gave a value to store, though their work was rolled back. */
    Stream<String> staleIn(Node root) {
        return root.all()
                .filter(node -> Set.of(Caching.CACHEABLE, Caching.SYNC, Caching.PUT)
                        .contains(node.method().caching()))
                .map(Node::id)
                .filter(id ->
                        endings.containsKey(id) && !endings.get(id).workLasted.getAsBoolean());
    }

    @Override
    Outcome call(Node node) {
        if (viewsEntityManager.isEmpty()) {
            viewsEntityManager.add(boundEntityManager());
        }
        Ending ending = new Ending();
        endings.put(node.id(), ending);
        String value = null;
        String failure = null;
        try {
            value = (String) Shape.content(world.call(node, () -> body(node)));
        } catch (Throwable thrown) {
            failure = Thrown.label(thrown);
        }
        if (ending.commitsErr && !ending.undone && !isCacheInside() && ending.errLabel.equals(failure)) {
            failure = evict(node) ? failure : World.BROKEN_CACHE;
        }
        boolean isLate = AFTER_COMMIT.equals(failure)
                || (World.BROKEN_CACHE.equals(failure) && !(isCacheInside() && ending.hasTransaction));
        isLate = isLate && !ending.undone && !failure.equals(ending.errLabel);
        boolean isConverted = node.method().risky() && !Objects.equals(failure, ending.unconvertedLabel);
        Outcome outcome = failure == null
                ? new Outcome(Kind.OK, value)
                : new Outcome(
                        !isLate && (isConverted || failure.equals(ending.errLabel)) ? Kind.ERR : Kind.THROWN, failure);
        if (node.method().tapped() && outcome.kind() == Kind.ERR) {
            taps.put(tapRow(node.id(), "Err " + failure), () -> true);
        } else if (node.method().tapped() && !ending.undone && (value != null || (isLate && ending.succeeded))) {
            taps.put(tapRow(node.id(), "ok " + (value != null ? value : node.id())), mark("caller of " + node.id()));
        }
        return outcome;
    }

    @Override
    Object value(String text) {
        return text;
    }

    @Override
    Object succeed(Node node) {
        Ending ending = end(node);
        ending.succeeded = true;
        BooleanSupplier mark = mark(node.id());
        ending.workLasted = () -> !ending.undone && mark.getAsBoolean();
        if (node.exit() != Node.Exit.ROLLBACK_ONLY && isDoomedByErr(node)) {
            evictInside(node);
            throw new UnexpectedRollbackException(DOOM);
        }
        return node.method().shape().wrap(node.id());
    }

    @Override
    Object refuse(Node node, String label, boolean early) throws SQLException {
        if (early && !Differences.takesEarlyReturn(node.method())) {
            end(node);
            throw new Thrown.Undone(label);
        }
        return failAsErr(node, label, false);
    }

    @Override
    Object passOn(Node node, Node callee, String label) throws Exception {
        if (callee.handover() != Node.Handover.OR_RETURN) {
            return raise(node, new Thrown.Other(label));
        }
        if (node.method().errorType().canHold(callee.method().errorType())) {
            return refuse(node, label, true);
        }
        // An early return that does not fit may be meant for an enclosing method, so even @Risky lets it pass.
        end(node).unconvertedLabel = label;
        throw new Thrown.Undone(label);
    }

    @Override
    Object raise(Node node, Exception exception) throws Exception {
        if (Differences.countsAsErr(node.method(), exception)) {
            return failAsErr(node, Thrown.label(exception), Differences.alwaysRollsBack(exception));
        }
        end(node).errLabel = node.method().risky() ? Thrown.label(exception) : null;
        throw exception;
    }

    @Override
    Result<String, Oops> refuseInCallback(String label) {
        throw new Thrown.Undone(label);
    }

    private Object failAsErr(Node node, String label, boolean mustRollBack) throws SQLException {
        Ending ending = end(node);
        ending.errLabel = label;
        TransactionStatus status = node.method().propagation() == null ? null : status();
        Fate fate = mustRollBack ? Fate.ROLLS_BACK : Differences.fateOfErr(node.method(), status, isInView(node));
        if (fate != Fate.COMMITS && hasPersisted(node)) {
            fate = Fate.ROLLS_BACK;
        }
        if (fate == Fate.COMMITS) {
            ending.commitsErr = true;
            evictInside(node);
            if (isDoomedByErr(node)) {
                throw new UnexpectedRollbackException(DOOM);
            }
            fate = ending.undone ? Fate.ROLLS_BACK : fate;
        }
        if (fate == Fate.DROPS_WRITES) {
            DataSourceUtils.getConnection(world.first).rollback();
        }
        if (fate == Fate.ROLLS_BACK && ending.hasTransaction && isGuest(status)) {
            world.databaseOf(node.method()).write(DOOM + node.id());
        }
        throw fate == Fate.ROLLS_BACK ? new Thrown.Undone(label) : new Thrown.Kept(label);
    }

    @Override
    void persisted(Node node) {
        persistedBy.put(node.id(), boundEntityManager());
    }

    /** Whether this call, or one below it, has persisted an entity with the entity manager that is bound now. */
    private boolean hasPersisted(Node node) {
        return node.all()
                .map(call -> persistedBy.get(call.id()))
                .anyMatch(entities -> entities != null && entities == boundEntityManager());
    }

    private Ending end(Node node) {
        Ending ending = endings.get(node.id());
        ending.hasTransaction = node.method().propagation() != null && status().hasTransaction();
        ending.undone = ending.hasTransaction && status().isRollbackOnly();
        return ending;
    }

    /** Spring would refuse the commit too, but JPA first runs the callbacks. */
    private boolean isDoomedByErr(Node node) {
        return endings.get(node.id()).undone
                && !isGuest(status())
                && world.databaseOf(node.method()).rows().stream().anyMatch(row -> row.startsWith(DOOM + node.id()));
    }

    private static boolean isGuest(TransactionStatus status) {
        return !status.isNewTransaction() && !status.hasSavepoint();
    }

    private BooleanSupplier mark(String name) {
        if (!isActualTransactionActive()) {
            return () -> true;
        }
        databaseOfTransaction().write(MARK + name);
        return () -> lastingMarks.contains(MARK + name);
    }

    /** False if the cache is broken. */
    private boolean evict(Node node) {
        if (node.method().caching() == Caching.EVICT) {
            world.cache.evict(node.id());
        }
        return node.method().caching() != Caching.BROKEN_EVICT;
    }

    private void evictInside(Node node) {
        if (isCacheInside() && !evict(node)) {
            throw new Thrown.Other(World.BROKEN_CACHE);
        }
    }

    private boolean isCacheInside() {
        return world.setUp.order() == SetUp.Order.TRANSACTION_FIRST;
    }

    private boolean isInView(Node node) {
        return world.setUp.access() == SetUp.Access.OPEN_IN_VIEW
                && !node.method().secondManager()
                && viewsEntityManager.get(0) == boundEntityManager();
    }

    private Object boundEntityManager() {
        return world.entities == null ? null : getResource(world.app.bean(EntityManagerFactory.class));
    }
}
