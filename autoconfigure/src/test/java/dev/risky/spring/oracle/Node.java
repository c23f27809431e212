package dev.risky.spring.oracle;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One call of a tree. It writes a row, calls its children, and takes its way out.
 *
 * @param failsByFuture whether an exception leaves inside the future, where the method returns one
 * @param passedOn whether its failure ends its caller too
 * @param handover how its Err ends its caller, if it is passed on
 * @param cachedBefore whether the cache has an entry for it at the start
 */
record Node(
        String id,
        Declaration method,
        Exit exit,
        boolean failsByFuture,
        Hook hook,
        boolean passedOn,
        Handover handover,
        boolean cachedBefore,
        List<Node> children) {

    private static final int DEPTH = 3;

    enum Exit {
        OK,
        ERR,
        OR_RETURN,
        CHECKED,
        UNCHECKED,
        BAD_SQL,
        ROLLBACK_ONLY
    }

    /** How a caller leaves with the Err of a callee, whose error type may be another. */
    enum Handover {
        /** It returns an Err of its own type. */
        MAPPED,
        OR_RETURN,
        UNWRAP,
        /** It publishes an event, whose listener returns the Err. */
        LISTENER
    }

    /** What the call leaves behind for the end of its transaction. */
    enum Hook {
        NONE,
        THROWS_BEFORE_COMMIT,
        JOINS_BEFORE_COMMIT,
        FAILS_AT_COMMIT,
        THROWS_AFTER_COMMIT
    }

    static Node draw(List<Declaration> methods, Random random) {
        return draw("n", methods, random);
    }

    private static Node draw(String id, List<Declaration> methods, Random random) {
        Declaration method = methods.get(random.nextInt(methods.size()));
        // The manual's limit: taps and caches follow the innermost transaction, even for a call that joins an outer
        // one.
        List<Declaration> below = method.secondManager()
                ? methods.stream()
                        .filter(other -> other.secondManager() || other.propagation() == null)
                        .toList()
                : methods;
        List<Node> children = new ArrayList<>();
        for (int count = id.length() < DEPTH ? random.nextInt(4) : 0; count > 0; count--) {
            children.add(draw(id + children.size(), below, random));
        }
        Exit exit = switch (random.nextInt(10)) {
            case 0, 1, 2, 3, 4 -> Exit.OK;
            case 5 -> Exit.ERR;
            default -> Declaration.oneOf(Exit.values(), random);
        };
        return new Node(
                id,
                method,
                exit,
                (method.shape().isFuture() || method.shape() == Shape.MONO) && random.nextBoolean(),
                random.nextInt(5) == 0 ? Declaration.oneOf(Hook.values(), random) : Hook.NONE,
                random.nextInt(3) == 0,
                Declaration.oneOf(Handover.values(), random),
                random.nextInt(3) == 0,
                children);
    }

    Stream<Node> all() {
        return Stream.concat(Stream.of(this), children.stream().flatMap(Node::all));
    }

    @Override
    public String toString() {
        return all().map(node -> "%s%s %s%s, hook %s%s%s: %s"
                        .formatted(
                                "  ".repeat(node.id.length()),
                                node.id,
                                node.exit,
                                node.failsByFuture ? " by future" : "",
                                node.hook,
                                node.passedOn ? ", passed on by " + node.handover : "",
                                node.cachedBefore ? ", cached before" : "",
                                node.method))
                .collect(Collectors.joining("\n", "\n", "\n"));
    }
}
