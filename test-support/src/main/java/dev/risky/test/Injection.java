package dev.risky.test;

import org.jspecify.annotations.Nullable;

/** Tells an {@link ErrorPathsTest} which call fails in the current run, and how. */
public final class Injection {

    static final Injection NONE = new Injection(null);

    /** Describes the call that fails. */
    record Target(RiskyMethod method, int number, Object error, boolean losesAnswer) {}

    private final @Nullable Target target;

    Injection(@Nullable Target target) {
        this.target = target;
    }

    @Nullable
    Target target() {
        return target;
    }

    /** Returns false in the first run, in which nothing is injected. */
    public boolean isPresent() {
        return target != null;
    }

    /** Returns the method that fails, such as {@code Payments.charge}. */
    public String method() {
        return present().method().name();
    }

    /** Returns which call of that method fails, counted from 1. */
    public int callNumber() {
        return present().number();
    }

    /** Returns the error that the call gives. */
    public Object error() {
        return present().error();
    }

    /** Returns the code of that error, such as {@code payments-down}. */
    public String code() {
        return present().method().catalogue().codeOf(error());
    }

    /** Returns whether the call's body runs before the Err replaces its answer. It is false in the first run. */
    public boolean isLostAnswer() {
        return target != null && target.losesAnswer();
    }

    /** Returns the name of the run, such as {@code Payments.charge #1 gives payments-down}. */
    @Override
    public String toString() {
        return isPresent()
                ? method() + " #" + callNumber() + (isLostAnswer() ? " runs, but gives " : " gives ") + code()
                : "nothing is injected";
    }

    private Target present() {
        if (target == null) {
            throw new IllegalStateException("Nothing is injected in the first run. Check Injection.isPresent() first.");
        }
        return target;
    }
}
