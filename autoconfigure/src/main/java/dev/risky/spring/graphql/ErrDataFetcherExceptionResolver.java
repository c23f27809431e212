package dev.risky.spring.graphql;

import static java.util.Objects.requireNonNullElseGet;

import dev.risky.ErrException;
import dev.risky.Result;
import dev.risky.spring.Causes;
import dev.risky.spring.problem.CarriedErrors;
import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.problem.HttpStatuses;
import dev.risky.spring.report.ErrorReport;
import dev.risky.spring.report.ErrorReporter;
import dev.risky.spring.report.ReportContext;
import dev.risky.spring.report.ReportSite;
import graphql.GraphQLError;
import graphql.GraphqlErrorBuilder;
import graphql.execution.ExecutionStepInfo;
import graphql.execution.ResultPath;
import graphql.schema.DataFetchingEnvironment;
import graphql.schema.FieldCoordinates;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.core.Ordered;
import org.springframework.graphql.execution.DataFetcherExceptionResolverAdapter;
import org.springframework.graphql.execution.ErrorType;
import org.springframework.graphql.execution.SubscriptionExceptionResolver;
import reactor.core.publisher.Mono;

/**
 * Builds the entry in a GraphQL response's {@code errors} for an Err, and for an exception that carries an error or
 * that Risky has a mapping for. It does the same for the exception that ends a subscription.
 */
final class ErrDataFetcherExceptionResolver extends DataFetcherExceptionResolverAdapter
        implements SubscriptionExceptionResolver, Ordered {
    private final ErrorCatalogue catalogue;
    private final ErrorReporter reporter;
    private final int maxEntries;
    private final Map<FieldCoordinates, Class<?>> errorTypesByField = new ConcurrentHashMap<>();

    /** A returned Err gets an entry whatever its error is, but an unknown exception that {@code unwrap()} carries does not. */
    private final Set<Throwable> ofReturnedErrs =
            Collections.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

    ErrDataFetcherExceptionResolver(ErrorCatalogue catalogue, ErrorReporter reporter, ApplicationContext context) {
        this.catalogue = catalogue;
        this.reporter = reporter;
        this.maxEntries = context.getEnvironment().getProperty("risky.web.max-violations", Integer.class, 100);
    }

    void declare(FieldCoordinates field, Class<?> errorType) {
        errorTypesByField.put(field, errorType);
    }

    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }

    /** Returns the exception to throw for a field's Err, which this resolver then turns into the entry. */
    ErrException toException(Result.Err<?, ?> err, DataFetchingEnvironment field) {
        ErrException exception = reporter.asException(
                err, "The field " + field.getExecutionStepInfo().getPath());
        ofReturnedErrs.add(exception);
        return exception;
    }

    @Override
    public Mono<List<GraphQLError>> resolveException(Throwable thrown) {
        return Mono.deferContextual(
                context -> context.<DataFetchingEnvironment>getOrEmpty(DataFetchingEnvironment.class)
                        .map(field -> resolveException(thrown, field))
                        .orElseGet(Mono::empty));
    }

    @Override
    protected @Nullable GraphQLError resolveToSingleError(Throwable thrown, DataFetchingEnvironment field) {
        Throwable exception = Causes.unwrap(thrown);
        ExecutionStepInfo step = field.getExecutionStepInfo();
        if (exception instanceof ErrException returned && ofReturnedErrs.remove(returned)) {
            return toError(returned.error(), returned.err(), field, step.getPath());
        }
        FieldCoordinates coordinates = FieldCoordinates.coordinates(step.getObjectType(), field.getFieldDefinition());
        Object error = CarriedErrors.errorOf(exception, errorTypesByField.getOrDefault(coordinates, Object.class));
        boolean isKnown =
                !(error instanceof Throwable) || catalogue.variantOf(error).isMapped();
        return isKnown && !Causes.isSecurityDenial(exception) ? toError(error, exception, field, step.getPath()) : null;
    }

    /**
     * Reports an error, and builds its entry.
     *
     * @param carrier the Err or the exception that the error came in
     */
    GraphQLError toError(Object error, Object carrier, DataFetchingEnvironment field, ResultPath path) {
        Locale locale = requireNonNullElseGet(field.getLocale(), Locale::getDefault);
        ErrorReport report =
                reporter.report(error, new ReportContext(() -> siteOf(field, path), carrier, locale, null));
        Map<String, @Nullable Object> extensions = report.asMembers(maxEntries);
        // GraphQL Java would let an error's member of this name replace the classification.
        extensions.remove("classification");
        return GraphqlErrorBuilder.newError(field)
                .path(path)
                .errorType(classificationOf(report.status()))
                .message("%s", report.message())
                .extensions(extensions)
                .build();
    }

    private static ReportSite siteOf(DataFetchingEnvironment field, ResultPath path) {
        String type = field.getExecutionStepInfo().getObjectType().getName();
        return ReportSite.of(
                "The field " + path + " answered",
                type + "." + field.getFieldDefinition().getName());
    }

    private static ErrorType classificationOf(int status) {
        return switch (status) {
            case 401 -> ErrorType.UNAUTHORIZED;
            case 403 -> ErrorType.FORBIDDEN;
            case 404, 410 -> ErrorType.NOT_FOUND;
            default -> HttpStatuses.isFault(status) ? ErrorType.INTERNAL_ERROR : ErrorType.BAD_REQUEST;
        };
    }
}
