package dev.risky.spring.report;

import dev.risky.ErrException;
import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.Violation;
import dev.risky.spring.Internal;
import dev.risky.spring.SafeLog;
import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.problem.ErrorVariant;
import dev.risky.spring.problem.HttpStatuses;
import dev.risky.spring.problem.RemoteErrors;
import dev.risky.spring.problem.ShownError;
import dev.risky.spring.validation.ViolationPaths;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.springframework.context.MessageSource;
import org.springframework.util.StringUtils;

/** Describes errors for their readers. */
@Internal
public final class Reports {

    private static final Failure OPAQUE = HttpStatuses.failure(500);
    private static final int LONGEST_DETAIL = 500;

    private final ErrorCatalogue catalogue;
    private final ProblemText text;

    public Reports(ErrorCatalogue catalogue, MessageSource messages) {
        this.catalogue = catalogue;
        this.text = new ProblemText(messages);
    }

    /** The view is Jackson's. */
    public Report describe(Object error, Locale locale, @Nullable Class<?> view) {
        List<Object> parts = catalogue.partsOf(error);
        return parts.size() == 1
                ? describeOne(parts.get(0), locale, view)
                : Report.ofAll(parts.stream()
                        .map(part -> describeOne(part, locale, view))
                        .sorted(Comparator.comparingInt(Report::status).reversed())
                        .toList());
    }

    /** An error that has no mapping, or that cannot be described, is an opaque 500. */
    private Report describeOne(Object given, Locale locale, @Nullable Class<?> view) {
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

    private Report describe(Object error, Object shown, Locale locale, @Nullable Class<?> view) {
        ErrorVariant variant = catalogue.variantOf(shown);
        ShownError visible = variant.show(shown, view);
        return new Report(
                error,
                variant.status(),
                variant.code(),
                text.title(variant, locale),
                text.detail(variant, visible, locale),
                visible.members(),
                shown instanceof Failure failure ? translated(failure.violations(), locale) : List.of(),
                shown instanceof Failure failure ? failure.violationsOmitted() : 0,
                variant.headers().of(shown),
                List.of());
    }

    private List<Violation> translated(List<Violation> violations, Locale locale) {
        return violations.isEmpty()
                ? violations
                : ViolationPaths.sorted(violations.stream()).stream()
                        .map(violation ->
                                new Violation(violation.path(), violation.code(), text.message(violation, locale)))
                        .toList();
    }

    /**
     * The Err for a reader that knows only exceptions. Frameworks pass a message on, in replies and dead letters, so it
     * says no more than a problem would.
     */
    public static ErrException asException(Result.Err<?, ?> err, String method, ErrorCatalogue catalogue) {
        try {
            return describedException(err, method, catalogue);
        } catch (Throwable unreadable) {
            SafeLog.of(Reports.class).couldNot("describe the Err of " + method, unreadable);
            return new ErrException(method + " gave an Err", err, null);
        }
    }

    private static ErrException describedException(Result.Err<?, ?> err, String method, ErrorCatalogue catalogue) {
        Object error = catalogue.leadOf(catalogue.partsOf(err.error()).stream()
                .map(RemoteErrors::masked)
                .toList());
        ErrorVariant variant = catalogue.variantOf(error);
        String detail = variant.isMapped() ? detailOf(variant.showToAnyReader(error)) : null;
        return new ErrException(
                method + " gave " + variant.status() + " " + variant.code()
                        + (detail == null ? "" : ": " + StringUtils.truncate(detail, LONGEST_DETAIL)),
                err,
                Origins.causeOf(err.error(), catalogue));
    }

    /** An error that cannot be written must still be thrown. */
    private static @Nullable String detailOf(ShownError error) {
        try {
            return error.detail();
        } catch (RuntimeException unwritable) {
            return null;
        }
    }
}
