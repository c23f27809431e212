package dev.risky.spring.oracle;

import dev.risky.Result;

/** The side that gives Errs. It leaves everything to Risky. */
final class ErrRun extends Run {

    ErrRun(World world) {
        super(world);
    }

    @Override
    Outcome call(Node node) {
        Object content;
        try {
            content = Shape.content(world.call(node, () -> body(node)));
        } catch (Throwable thrown) {
            return new Outcome(Kind.THROWN, Thrown.label(thrown));
        }
        return ((Result<?, ?>) content)
                .match(
                        value -> new Outcome(Kind.OK, (String) value),
                        error -> new Outcome(Kind.ERR, Thrown.label(error)));
    }

    @Override
    Object value(String text) {
        return Result.ok(text);
    }

    @Override
    Object succeed(Node node) {
        return node.method().shape().wrap(value(node.id()));
    }

    @Override
    Object refuse(Node node, String label, boolean early) {
        Result<String, Object> err = node.method().errorType().err(label);
        return early ? err.orReturn() : node.method().shape().wrap(err);
    }

    @Override
    Object passOn(Node node, Node callee, String label) {
        Result<String, Object> err = callee.method().errorType().err(label);
        if (callee.handover() == Node.Handover.LISTENER) {
            world.app.context.publishEvent(new World.Event(err));
            return succeed(node);
        }
        return callee.handover() == Node.Handover.UNWRAP ? err.unwrap() : err.orReturn();
    }

    @Override
    Object raise(Node node, Exception exception) throws Exception {
        if (node.failsByFuture()) {
            return node.method().shape().failed(exception);
        }
        throw exception;
    }

    @Override
    Result<String, Oops> refuseInCallback(String label) {
        return Result.err(new Oops.Refused(label));
    }
}
