package dev.risky.spring.oracle;

import static org.springframework.transaction.support.TransactionSynchronizationManager.getCurrentTransactionName;
import static org.springframework.transaction.support.TransactionSynchronizationManager.isActualTransactionActive;
import static org.springframework.transaction.support.TransactionSynchronizationManager.isCurrentTransactionReadOnly;
import static org.springframework.transaction.support.TransactionSynchronizationManager.registerSynchronization;

import dev.risky.Result;
import jakarta.persistence.EntityManagerFactory;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import org.springframework.cache.Cache;
import org.springframework.dao.DataAccessException;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.orm.jpa.support.OpenEntityManagerInViewInterceptor;
import org.springframework.transaction.TransactionStatus;
import org.springframework.transaction.interceptor.TransactionAspectSupport;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.web.context.request.ServletWebRequest;
import org.springframework.web.context.request.WebRequest;

/** Walks a tree. The two sides differ only in how a method ends, and in how its caller reads that. */
abstract class Run {

    static final String AFTER_COMMIT = "after the commit";

    private static final String LOADED = "loaded by the request";

    enum Kind {
        OK,
        ERR,
        THROWN
    }

    record Outcome(Kind kind, String label) {}

    /** All that the two sides must agree on. Taps are among the rows. */
    record Trace(
            Map<String, Outcome> outcomes,
            Set<String> firstRows,
            Set<String> secondRows,
            Map<String, String> cached,
            boolean detached) {}

    final World world;
    private final Map<String, Outcome> outcomes = new TreeMap<>();

    Run(World world) {
        this.world = world;
    }

    static String tapRow(Object node, String given) {
        return "tap of " + node + ": " + given;
    }

    abstract Outcome call(Node node);

    abstract Object value(String text);

    abstract Object succeed(Node node) throws Exception;

    abstract Object refuse(Node node, String label, boolean early) throws Exception;

    /** Ends a call with the Err of this callee, in a way that throws. */
    abstract Object passOn(Node node, Node callee, String label) throws Exception;

    abstract Object raise(Node node, Exception exception) throws Exception;

    abstract Result<String, Oops> refuseInCallback(String label);

    /** Called when a call has written its row as an entity. */
    void persisted(Node node) {}

    Trace trace(Node root) {
        world.first.jdbc.update("delete from line");
        world.second.jdbc.update("delete from line");
        world.cache.clear();
        root.all()
                .filter(Node::cachedBefore)
                .forEach(
                        node -> world.cache.put(node.id(), node.method().shape().asCached(value(Differences.OLD))));
        boolean detached = false;
        if (world.setUp.access() == SetUp.Access.OPEN_IN_VIEW) {
            detached = visitInView(root);
        } else {
            visit(root);
        }
        Map<String, String> cached = new TreeMap<>();
        root.all().forEach(node -> {
            Cache.ValueWrapper entry = world.cache.get(node.id());
            if (entry != null) {
                Object content = Shape.content(entry.get());
                cached.put(node.id(), String.valueOf(content instanceof Result.Ok<?, ?> ok ? ok.value() : content));
            }
        });
        return new Trace(
                outcomes, new TreeSet<>(world.first.rows()), new TreeSet<>(world.second.rows()), cached, detached);
    }

    private boolean visitInView(Node root) {
        OpenEntityManagerInViewInterceptor view = new OpenEntityManagerInViewInterceptor();
        view.setEntityManagerFactory(world.app.bean(EntityManagerFactory.class));
        WebRequest request = new ServletWebRequest(new MockHttpServletRequest());
        world.first.write(LOADED);
        view.preHandle(request);
        try {
            World.Line loaded = world.entities.find(World.Line.class, LOADED);
            visit(root);
            return !world.entities.contains(loaded);
        } finally {
            view.afterCompletion(request, null);
        }
    }

    private Outcome visit(Node node) {
        Outcome outcome = call(node);
        outcomes.put(node.id(), outcome);
        return outcome;
    }

    Object body(Node node) throws Exception {
        write(node);
        leaveHook(node);
        for (Node child : node.children()) {
            Outcome outcome = visit(child);
            if (child.passedOn() && outcome.kind() != Kind.OK) {
                String label = "passed on: " + outcome.label();
                if (outcome.kind() == Kind.THROWN) {
                    return raise(node, new Thrown.Unchecked(label));
                }
                return child.handover() == Node.Handover.MAPPED
                        ? refuse(node, label, false)
                        : passOn(node, child, label);
            }
        }
        return switch (node.exit()) {
            case OK -> succeed(node);
            case ERR -> refuse(node, node.id(), false);
            case OR_RETURN -> refuse(node, node.id(), true);
            case CHECKED -> raise(node, new Thrown.Checked(node.id()));
            case UNCHECKED -> raise(node, new Thrown.Unchecked(node.id()));
            case BAD_SQL -> raise(node, badSql(node));
            case ROLLBACK_ONLY -> {
                if (node.method().propagation() != null) {
                    status().setRollbackOnly();
                }
                yield succeed(node);
            }
        };
    }

    static TransactionStatus status() {
        return TransactionAspectSupport.currentTransactionStatus();
    }

    /** The database of the innermost open transaction, which is named after the method that began it. */
    Database databaseOfTransaction() {
        return getCurrentTransactionName().contains(".second") ? world.second : world.first;
    }

    private void write(Node node) {
        Database database = world.databaseOf(node.method());
        if (world.entities != null
                && isActualTransactionActive()
                && !isCurrentTransactionReadOnly()
                && databaseOfTransaction() == world.first
                && database == world.first) {
            World.Line line = new World.Line();
            line.name = node.id();
            world.entities.persist(line);
            persisted(node);
        } else {
            database.write(node.id());
        }
    }

    private DataAccessException badSql(Node node) {
        return (DataAccessException)
                Result.attempt(() -> world.databaseOf(node.method()).jdbc.update("delete from nowhere"))
                        .unwrapErr();
    }

    private void leaveHook(Node node) {
        if (node.hook() == Node.Hook.NONE || !isActualTransactionActive()) {
            return;
        }
        Database database = databaseOfTransaction();
        if (node.hook() == Node.Hook.FAILS_AT_COMMIT) {
            database.write(Database.POISON + node.id());
        }
        registerSynchronization(new TransactionSynchronization() {
            @Override
            public void beforeCommit(boolean readOnly) {
                if (node.hook() == Node.Hook.THROWS_BEFORE_COMMIT) {
                    throw new Thrown.Other("before the commit");
                }
                if (node.hook() == Node.Hook.JOINS_BEFORE_COMMIT) {
                    join(node, database);
                }
            }

            @Override
            public void afterCommit() {
                if (node.hook() == Node.Hook.THROWS_AFTER_COMMIT) {
                    throw new Thrown.Other(AFTER_COMMIT);
                }
            }
        });
    }

    @SuppressWarnings("CheckReturnValue") // A listener's Result is dropped like this.
    private void join(Node node, Database database) {
        World.Joiner joiner = world.app.bean(World.Joiner.class);
        Callable<Result<String, Oops>> body = () -> {
            database.write("callback of " + node.id());
            // JPA runs the callbacks of a doomed transaction too, and it is no matter which of two failures is told.
            return status().isRollbackOnly() ? Result.ok("") : refuseInCallback("before the commit");
        };
        var unused = Result.attempt(() -> database == world.first ? joiner.first(body) : joiner.second(body))
                .orElseThrow(thrown -> (RuntimeException) thrown);
    }
}
