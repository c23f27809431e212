package dev.risky.spring.graphql;

import static java.util.Objects.requireNonNullElse;
import static java.util.Objects.requireNonNullElseGet;

import dev.risky.Violation;
import dev.risky.spring.Causes;
import dev.risky.spring.problem.CarriedErrors;
import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.problem.HttpStatuses;
import dev.risky.spring.report.ErrorReport;
import dev.risky.spring.report.ErrorReporter;
import dev.risky.spring.report.ReportContext;
import graphql.GraphQLError;
import graphql.GraphqlErrorBuilder;
import graphql.execution.ExecutionStepInfo;
import graphql.execution.ResultPath;
import graphql.schema.DataFetchingEnvironment;
import graphql.schema.FieldCoordinates;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.core.Ordered;
import org.springframework.graphql.execution.DataFetcherExceptionResolverAdapter;
import org.springframework.graphql.execution.ErrorType;

/**
 * Builds the entry in a GraphQL response's {@code errors} for an Err, and for an exception that carries an error or
 * that Risky has a mapping for.
 */
final class ErrDataFetcherExceptionResolver extends DataFetcherExceptionResolverAdapter implements Ordered {
    private final ErrorCatalogue catalogue;
    private final ErrorReporter reporter;
    private final int maxEntries;
    private final Map<FieldCoordinates, Class<?>> errorTypesByField = new ConcurrentHashMap<>();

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

    @Override
    protected @Nullable GraphQLError resolveToSingleError(Throwable thrown, DataFetchingEnvironment field) {
        Throwable exception = Causes.unwrap(thrown);
        ExecutionStepInfo step = field.getExecutionStepInfo();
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
        ErrorReport report = reporter.report(
                error, new ReportContext(() -> "The field " + path + " answered", carrier, locale, null, () -> null));
        Map<String, @Nullable Object> extensions = extensionsOf(report);
        // GraphQL Java would let an error's member of this name replace the classification.
        extensions.remove("classification");
        return GraphqlErrorBuilder.newError(field)
                .path(path)
                .errorType(classificationOf(report.status()))
                .message("%s", messageOf(report))
                .extensions(extensions)
                .build();
    }

    private Map<String, @Nullable Object> extensionsOf(ErrorReport report) {
        Map<String, @Nullable Object> extensions = new LinkedHashMap<>(Map.of("code", report.code()));
        extensions.putAll(report.members());
        report.listViolations(maxEntries, ErrDataFetcherExceptionResolver::entryOf, extensions::put);
        if (report.isFault()) {
            extensions.put("errorId", report.errorId());
        }
        report.listOthers(maxEntries, this::otherErrorOf, extensions::put);
        return extensions;
    }

    private Map<String, @Nullable Object> otherErrorOf(ErrorReport other) {
        Map<String, @Nullable Object> entry = extensionsOf(other);
        entry.put("detail", messageOf(other));
        return entry;
    }

    private static Map<String, String> entryOf(Violation violation) {
        return new TreeMap<>(Map.of("path", violation.path(), "code", violation.code(), "detail", violation.message()));
    }

    private static String messageOf(ErrorReport report) {
        return requireNonNullElse(report.detail(), report.title());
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
