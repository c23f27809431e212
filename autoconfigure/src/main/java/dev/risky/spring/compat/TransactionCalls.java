package dev.risky.spring.compat;

import dev.risky.spring.Internal;

/** Tells why Spring's transaction manager is rolling back. Its listeners are not told, so this reads the stack. */
@Internal
public final class TransactionCalls {

    private static final String MANAGER = "org.springframework.transaction.support.AbstractPlatformTransactionManager";

    private TransactionCalls() {}

    /** Returns whether the manager's caller has asked for a commit, and not for a rollback. */
    public static boolean isCommitRequested() {
        return StackWalker.getInstance()
                .walk(frames -> frames.filter(frame -> frame.getClassName().equals(MANAGER))
                        .map(StackWalker.StackFrame::getMethodName)
                        .filter(method -> method.equals("commit") || method.equals("rollback"))
                        .limit(1)
                        .anyMatch("commit"::equals));
    }
}
