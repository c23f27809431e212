package dev.risky.spring.conversion;

import static java.util.Objects.requireNonNull;

import dev.risky.EarlyReturn;
import dev.risky.ErrException;
import dev.risky.Failure;
import dev.risky.annotation.Risky;
import dev.risky.spring.Causes;
import dev.risky.spring.ControlFlowExceptions;
import dev.risky.spring.Internal;
import dev.risky.spring.MisuseException;
import dev.risky.spring.problem.BuiltInFailures;
import dev.risky.spring.problem.CarriedErrors;
import dev.risky.spring.problem.ErrorCatalogue;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Converts an exception to an error of one method's error type, by the six rules that {@link Risky} lists. */
@Internal
public final class ConversionRules {

    /** The exceptions that signal a failed commit in an inner call, such as a repository's. */
    private static final Set<String> COMMIT_FAILURES = Set.of(
            "org.springframework.transaction.TransactionSystemException",
            "org.springframework.transaction.UnexpectedRollbackException",
            "jakarta.persistence.RollbackException");

    private final Class<?> errorType;
    private final List<Class<? extends Throwable>> except;
    private final Map<Class<?>, Conversion> byExceptionType = new HashMap<>();
    private final ErrorCatalogue catalogue;

    public ConversionRules(
            Class<?> errorType,
            List<Class<? extends Throwable>> except,
            List<Conversion> translators,
            ErrorCatalogue catalogue) {
        this.errorType = errorType;
        this.except = except;
        this.catalogue = catalogue;
        List<Conversion> conversions = new ArrayList<>(Conversion.ofVariants(errorType));
        for (Conversion translator : translators) {
            if (errorType.isAssignableFrom(translator.errorType())) {
                conversions.add(translator);
            }
        }
        MisuseException.checkAll(conversions, conversion -> {
            Conversion rival = byExceptionType.putIfAbsent(conversion.exceptionType(), conversion);
            if (rival != null) {
                throw new MisuseException(
                        "both " + rival.source() + " and " + conversion.source() + " convert "
                                + conversion.exceptionType().getName() + ".",
                        "Remove one, or narrow it to a subclass of that exception.");
            }
        });
    }

    /**
     * Returns a supplier of the error for this exception, or null if the exception must be rethrown. Nothing is
     * converted until the supplier is called.
     *
     * <p>A failed commit has the real failure as a cause. The rules then apply to the outermost exception that a rule
     * names, and a catch-all rule gets the commit's own exception.
     */
    public @Nullable Supplier<Object> ruleFor(Throwable thrown, boolean isFromCommit) {
        if (!isFromCommit && !Causes.isAny(Causes.unwrap(thrown), COMMIT_FAILURES)) {
            return ruleFor(thrown);
        }
        return ruleFor(Causes.of(thrown).filter(this::isNamed).findFirst().orElse(thrown));
    }

    private boolean isNamed(Throwable thrown) {
        Conversion closest = closestConversion(thrown);
        return isExcepted(thrown)
                || (thrown instanceof ErrException errException
                        ? errorOf(errException) != null
                        : errorType.isInstance(thrown))
                || (closest != null && !closest.exceptionType().isAssignableFrom(RuntimeException.class));
    }

    private @Nullable Conversion closestConversion(Throwable thrown) {
        Conversion found = null;
        for (Class<?> type = thrown.getClass(); type != null && found == null; type = type.getSuperclass()) {
            found = byExceptionType.get(type);
        }
        return found;
    }

    private @Nullable Supplier<Object> ruleFor(Throwable thrown) {
        Throwable cause = Causes.unwrap(thrown);
        if (cause instanceof EarlyReturn early) {
            return ruleFor(early);
        }
        if (!(cause instanceof Exception exception)
                || isExcepted(thrown)
                || isExcepted(cause)
                || cause instanceof NullResultException) {
            return null;
        }
        Object own = exception instanceof ErrException errException ? errorOf(errException) : null;
        if (own != null) {
            return () -> own;
        }
        if (ControlFlowExceptions.include(exception)) {
            return null;
        }
        if (exception instanceof ErrException errException && errException.error() instanceof Throwable carried) {
            return ruleFor(carried);
        }
        Conversion conversion = closestConversion(exception);
        if (conversion != null) {
            return () -> convert(conversion, exception);
        }
        if (errorType == Failure.class) {
            return () -> BuiltInFailures.translate(exception, catalogue);
        }
        return errorType.isInstance(exception) ? () -> exception : null;
    }

    /**
     * Finds the rule for an early return. An early return whose error does not match the error type may be meant for an
     * enclosing method, so no catch-all rule may convert the early return itself.
     */
    private @Nullable Supplier<Object> ruleFor(EarlyReturn early) {
        if (early.isScoped()) {
            return null;
        }
        Object own = errorOf(early);
        if (own != null) {
            return () -> own;
        }
        return early.error() instanceof Throwable carried ? ruleFor(carried) : null;
    }

    private @Nullable Object errorOf(ErrException errException) {
        return !errorType.isInstance(errException.error())
                        && errException.error() instanceof Throwable carried
                        && isExcepted(carried)
                ? null
                : CarriedErrors.errorOfType(errException, errorType);
    }

    private boolean isExcepted(Throwable thrown) {
        return except.stream().anyMatch(type -> type.isInstance(thrown));
    }

    private static Object convert(Conversion conversion, Exception exception) {
        try {
            return requireNonNull(conversion.convert().apply(exception), "It gave null, and an error is never null.");
        } catch (RuntimeException broken) {
            IllegalStateException failure = new IllegalStateException(
                    "Could not convert a " + exception.getClass().getName() + " with " + conversion.source() + ".",
                    broken);
            failure.addSuppressed(exception);
            throw failure;
        }
    }
}
