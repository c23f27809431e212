package dev.risky.spring.problem;

import static java.util.Objects.requireNonNullElse;

import dev.risky.Failure;
import dev.risky.spring.Causes;
import dev.risky.spring.Internal;
import dev.risky.spring.validation.ArgumentViolations;
import dev.risky.spring.validation.UnknownSort;
import io.grpc.Status;
import java.io.IOException;
import java.sql.SQLException;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.springframework.util.ClassUtils;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;

/**
 * Translates an exception that the application has no conversion for into a {@link Failure}. The exception's message is
 * never copied, because clients see the Failure.
 */
@Internal
public final class BuiltInFailures {

    private static final boolean WEB =
            ClassUtils.isPresent("org.springframework.web.ErrorResponse", BuiltInFailures.class.getClassLoader());

    private static final Set<String> DUPLICATE =
            Set.of("org.springframework.dao.DuplicateKeyException", "jakarta.persistence.EntityExistsException");
    private static final Set<String> STALE = Set.of(
            "org.springframework.dao.OptimisticLockingFailureException",
            "jakarta.persistence.OptimisticLockException",
            "org.hibernate.StaleStateException");
    private static final Set<String> ABSENT = Set.of(
            "org.springframework.dao.EmptyResultDataAccessException",
            "org.springframework.orm.ObjectRetrievalFailureException",
            "jakarta.persistence.EntityNotFoundException",
            "jakarta.persistence.NoResultException");
    private static final Set<String> TIMED_OUT = Set.of(
            "java.util.concurrent.TimeoutException",
            "java.net.SocketTimeoutException",
            "java.net.http.HttpTimeoutException",
            "io.netty.handler.timeout.TimeoutException",
            "io.netty.channel.ConnectTimeoutException",
            "org.apache.hc.core5.http.ConnectionRequestTimeoutException",
            "java.sql.SQLTimeoutException",
            "org.springframework.dao.QueryTimeoutException",
            "org.springframework.transaction.TransactionTimedOutException",
            "jakarta.persistence.QueryTimeoutException");
    private static final Set<String> UNREACHABLE = Set.of(
            "org.springframework.web.client.ResourceAccessException",
            "org.springframework.web.reactive.function.client.WebClientRequestException",
            "io.github.resilience4j.circuitbreaker.CallNotPermittedException");
    private static final Set<String> NO_CONNECTION = Set.of(
            "org.springframework.dao.DataAccessResourceFailureException",
            "java.sql.SQLTransientConnectionException",
            "java.sql.SQLNonTransientConnectionException",
            "org.hibernate.exception.JDBCConnectionException",
            "io.r2dbc.spi.R2dbcTransientResourceException",
            "io.r2dbc.spi.R2dbcNonTransientResourceException");

    private static final Set<String> FEIGN_RETRYABLE = Set.of("feign.RetryableException");
    private static final Set<String> GRPC_STATUS = Set.of("io.grpc.StatusRuntimeException", "io.grpc.StatusException");
    private static final Set<String> NO_PERMIT = Set.of(
            "io.github.resilience4j.ratelimiter.RequestNotPermitted",
            "io.github.resilience4j.bulkhead.BulkheadFullException",
            "org.springframework.resilience.InvocationRejectedException");

    /** Oracle, MySQL and SQL Server report a duplicate key as state 23000 with one of these codes. */
    private static final Set<Integer> DUPLICATE_KEY_CODES = Set.of(1, 1062, 2601, 2627);

    private BuiltInFailures() {}

    public static Failure translate(Throwable thrown, ErrorCatalogue catalogue) {
        ErrorVariant variant = catalogue.variantOf(thrown);
        if (variant.isMapped()) {
            String message = requireNonNullElse(variant.showToAnyReader(thrown).detail(), variant.title());
            return Failure.ofStatus(variant.status(), message)
                    .withCode(variant.code())
                    .withCause(thrown);
        }
        return ArgumentViolations.of(thrown)
                .map(Failure::invalid)
                .or(() -> WEB
                        ? Web.declaredBy(thrown).or(() -> UnknownSort.of(thrown, Web::currentParameters))
                        : Optional.empty())
                .orElseGet(() -> byType(thrown))
                .withCause(thrown);
    }

    private static Failure byType(Throwable thrown) {
        if (Causes.includeAny(thrown, DUPLICATE) || Causes.of(thrown).anyMatch(BuiltInFailures::isDuplicateKey)) {
            return Failure.conflict("This already exists");
        }
        if (Causes.includeAny(thrown, STALE)) {
            return Failure.conflict("This was changed in the meantime");
        }
        if (Causes.isAny(thrown, ABSENT)) {
            return Failure.notFound("Not found");
        }
        if (Causes.includeAny(thrown, TIMED_OUT) || hasGrpcCode(thrown, "DEADLINE_EXCEEDED")) {
            return Failure.timeout("The operation timed out");
        }
        if (Causes.isAny(thrown, UNREACHABLE)
                || Causes.of(thrown).anyMatch(BuiltInFailures::isDatabaseDown)
                || Causes.of(thrown).anyMatch(BuiltInFailures::isFeignWithoutAnswer)
                || hasGrpcCode(thrown, "UNAVAILABLE")) {
            return Failure.unavailable("The service is unavailable");
        }
        return Causes.isAny(thrown, NO_PERMIT) ? Failure.rateLimited("Too many requests") : Failure.unexpected(thrown);
    }

    /** JPA has no exception for a violated unique constraint, so the SQL state has to identify a duplicate key. */
    private static boolean isDuplicateKey(Throwable thrown) {
        return thrown instanceof SQLException sql
                && ("23505".equals(sql.getSQLState())
                        || ("23000".equals(sql.getSQLState()) && DUPLICATE_KEY_CODES.contains(sql.getErrorCode())));
    }

    /**
     * SQL's states for a connection begin with 08. The transaction's exception counts only as that very class, since its
     * subclasses are about misuse.
     */
    private static boolean isDatabaseDown(Throwable thrown) {
        return Causes.isAny(thrown, NO_CONNECTION)
                || thrown.getClass()
                        .getName()
                        .equals("org.springframework.transaction.CannotCreateTransactionException")
                || (thrown instanceof SQLException sql
                        && String.valueOf(sql.getSQLState()).startsWith("08"));
    }

    /** Feign throws the same exception for an answer with {@code Retry-After}, but not with this cause. */
    private static boolean isFeignWithoutAnswer(Throwable thrown) {
        return Causes.isAny(thrown, FEIGN_RETRYABLE) && thrown.getCause() instanceof IOException;
    }

    private static boolean hasGrpcCode(Throwable thrown, String code) {
        return Causes.of(thrown)
                .anyMatch(link ->
                        Causes.isAny(link, GRPC_STATUS) && Grpc.codeOf(link).equals(code));
    }

    /** This is a class of its own so that it is loaded only with gRPC. */
    private static final class Grpc {
        static String codeOf(Throwable thrown) {
            return Status.fromThrowable(thrown).getCode().name();
        }
    }

    private static final class Web {

        /** Returns the parameters of this thread's servlet request, or an empty map if there is no such request. */
        static Map<String, String[]> currentParameters() {
            return RequestContextHolder.getRequestAttributes() instanceof ServletRequestAttributes servlet
                    ? servlet.getRequest().getParameterMap()
                    : Map.of();
        }

        static Optional<Failure> declaredBy(Throwable thrown) {
            return DeclaredStatus.of(thrown)
                    .filter(declared -> HttpStatuses.isError(declared.status()))
                    .map(declared -> {
                        Failure failure = HttpStatuses.failure(declared.status());
                        return RetryAfter.of(declared.headers())
                                .map(failure::withRetryAfter)
                                .orElse(failure);
                    });
        }
    }
}
