package dev.risky.spring.report;

import static java.util.Objects.requireNonNullElse;

import dev.risky.Violation;
import dev.risky.spring.Internal;
import dev.risky.spring.problem.ClientErrorView;
import dev.risky.spring.problem.ErrorVariant;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.springframework.context.MessageSource;

/**
 * Resolves the text of a problem: the application's translation for the request's locale, or else the declared text.
 */
@Internal
public final class ProblemText {

    private final MessageSource messages;

    public ProblemText(MessageSource messages) {
        this.messages = messages;
    }

    public String title(ErrorVariant variant, Locale locale) {
        return requireNonNullElse(translation("risky.problem." + variant.code() + ".title", locale), variant.title());
    }

    @Nullable
    String detail(ErrorVariant variant, ClientErrorView error, Locale locale) {
        String template = translation("risky.problem." + variant.code() + ".detail", locale);
        return template != null ? error.fill(template) : error.detail();
    }

    /** Returns the detail with its placeholders unfilled, or an empty string if there is no detail. */
    public String template(ErrorVariant variant, Locale locale) {
        return requireNonNullElse(translation("risky.problem." + variant.code() + ".detail", locale), variant.detail());
    }

    String message(Violation violation, Locale locale) {
        return requireNonNullElse(translation("risky.violation." + violation.code(), locale), violation.message());
    }

    /**
     * Passes no arguments and no default message, so that the {@code MessageSource} does not run Risky's placeholders
     * through {@code MessageFormat}.
     */
    private @Nullable String translation(String key, Locale locale) {
        String found = messages.getMessage(key, null, null, locale);
        return key.equals(found) ? null : found;
    }
}
