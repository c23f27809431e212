package dev.risky.spring.report;

import dev.risky.Failure;
import dev.risky.Violation;
import dev.risky.spring.problem.ClientErrorView;
import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.problem.ErrorVariant;
import dev.risky.spring.problem.HttpStatuses;
import dev.risky.spring.problem.RemoteErrors;
import dev.risky.spring.validation.ViolationPaths;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.springframework.context.MessageSource;

/** Creates the {@link ErrorReport} of an error, in the reader's language. */
final class ErrorReportFactory {

    private static final Failure OPAQUE = HttpStatuses.failure(500);

    private final ErrorCatalogue catalogue;
    private final ProblemText text;

    ErrorReportFactory(ErrorCatalogue catalogue, MessageSource messages) {
        this.catalogue = catalogue;
        this.text = new ProblemText(messages);
    }

    /** Describes an error, leaving out the members that the given Jackson view hides. */
    ErrorReport describe(Object error, Locale locale, @Nullable Class<?> view) {
        List<Object> parts = catalogue.partsOf(error);
        return parts.size() == 1
                ? describeOne(parts.get(0), locale, view)
                : ErrorReport.ofAll(parts.stream()
                        .map(part -> describeOne(part, locale, view))
                        .sorted(Comparator.comparingInt(ErrorReport::status).reversed())
                        .toList());
    }

    /** An error that has no mapping, or that cannot be described, is an opaque 500. */
    private ErrorReport describeOne(Object given, Locale locale, @Nullable Class<?> view) {
        Object error = RemoteErrors.masked(given);
        ErrorVariant variant = catalogue.variantOf(error);
        try {
            return describe(error, variant.isMapped() ? error : OPAQUE, locale, view);
        } catch (RuntimeException unwritable) {
            if (error instanceof Failure failure
                    && failure.status() == 500
                    && failure.violations().isEmpty()) {
                throw unwritable;
            }
            return describe(
                    Failure.unexpected(unwritable).withNote("Could not describe a " + variant.name()), locale, view);
        }
    }

    private ErrorReport describe(Object error, Object shown, Locale locale, @Nullable Class<?> view) {
        ErrorVariant variant = catalogue.variantOf(shown);
        ClientErrorView visible = variant.show(shown, view);
        return new ErrorReport(
                error,
                variant.status(),
                variant.code(),
                text.title(variant, locale),
                text.detail(variant, visible, locale),
                visible.members(),
                shown instanceof Failure failure ? translated(failure.violations(), locale) : List.of(),
                shown instanceof Failure failure ? failure.violationsOmitted() : 0,
                variant.headers().of(shown),
                List.of(),
                null);
    }

    private List<Violation> translated(List<Violation> violations, Locale locale) {
        return violations.isEmpty()
                ? violations
                : ViolationPaths.sorted(violations.stream()).stream()
                        .map(violation ->
                                new Violation(violation.path(), violation.code(), text.message(violation, locale)))
                        .toList();
    }
}
