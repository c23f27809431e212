package dev.risky.spring.http;

import static java.util.Objects.requireNonNull;

import dev.risky.annotation.Errors;
import dev.risky.spring.Internal;
import dev.risky.spring.MisuseException;
import dev.risky.spring.MisuseException.Misuse;
import dev.risky.spring.Names;
import dev.risky.spring.diagnostics.UnsupportedUsage;
import dev.risky.spring.diagnostics.UnsupportedUsageReporter;
import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.problem.ErrorTypeValidator;
import dev.risky.spring.problem.ErrorVariant;
import dev.risky.spring.problem.ReachableVariants;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.core.ResolvableType;
import org.springframework.util.LinkedMultiValueMap;
import org.springframework.util.MultiValueMap;
import org.springframework.util.StringUtils;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.method.HandlerMethod;

/** Checks at start-up that every error of every handler can be sent as a distinct problem. */
@Internal
public record HandlerValidator(
        Supplier<Stream<HandlerMethod>> handlers,
        boolean isServlet,
        ErrorCatalogue catalogue,
        WebProperties properties,
        UnsupportedUsageReporter reporter)
        implements SmartInitializingSingleton {

    @Override
    public void afterSingletonsInstantiated() {
        MultiValueMap<ErrorVariant, HandlerMethod> served = new LinkedMultiValueMap<>();
        handlers.get()
                .sorted(Comparator.comparing(HandlerMethod::toString))
                .forEach(handler -> check(handler).forEach(variant -> served.add(variant, handler)));
        ErrorTypeValidator.gaps(served.keySet()).forEach((variant, gap) -> {
            if (properties.incompleteErrors() == WebProperties.Strictness.WARN) {
                reporter.advise(gap);
            } else {
                requireNonNull(served.get(variant))
                        .forEach(handler -> reporter.refuse(UnsupportedUsage.at(
                                handler.getBeanType(), handler.getMethod().getName(), gap)));
            }
        });
        for (ErrorVariant variant : catalogue.declared()) {
            variant.clashingMembers()
                    .forEach((component, clash) ->
                            reporter.refuse(UnsupportedUsage.at(variant.type(), component, clash)));
        }
    }

    /** Checks one handler, and returns the variants that it can send. */
    private List<ErrorVariant> check(HandlerMethod handler) {
        ResolvableType declared = RouteErrors.errorTypeOf(handler).orElse(null);
        if (declared == null) {
            return List.of();
        }
        if (DeclaredResult.of(handler).isPresent()) {
            checkStatusReason(handler);
            if (handler.hasMethodAnnotation(Errors.class)) {
                refuse(
                        handler,
                        new Misuse(
                                "its Result names its error type, so its @Errors would be ignored.",
                                "Remove @Errors."));
            }
        }
        Class<?> errorType = catalogue.partType(declared);
        try {
            catalogue.declare(errorType);
        } catch (MisuseException refused) {
            refused.misuses().forEach(misuse -> refuse(handler, misuse));
            return List.of();
        }
        ReachableVariants reachable = catalogue.reachableVariantsOf(errorType);
        if (errorType != declared.toClass() || reachable.mayBeSeveral()) {
            reachable.variants().forEach(variant -> checkRoomForOtherErrors(handler, variant));
        }
        catalogue
                .validator()
                .openTypes(errorType, Names.of(handler.getBeanType(), handler.getMethod()))
                .forEach(reporter::advise);
        return reachable.variants();
    }

    private void checkRoomForOtherErrors(HandlerMethod handler, ErrorVariant variant) {
        if (variant.members().stream().anyMatch(member -> member.name().equals("problems"))) {
            String cause =
                    "the list of its other errors would overwrite the member 'problems' of " + variant.name() + ".";
            refuse(handler, new Misuse(cause, "Rename it, in Java or with @JsonProperty."));
        }
    }

    /**
     * If the status has a reason, {@code ServletInvocableHandlerMethod.invokeAndHandle} calls {@code sendError} and
     * ignores the returned value.
     */
    private void checkStatusReason(HandlerMethod handler) {
        ResponseStatus status = DeclaredResult.namedStatus(handler);
        if (isServlet && status != null && StringUtils.hasText(status.reason())) {
            String cause = "its @ResponseStatus has a reason, so Spring would drop its Result, even an Err.";
            refuse(handler, new Misuse(cause, "Remove the reason."));
        }
    }

    private void refuse(HandlerMethod handler, Misuse misuse) {
        reporter.refuse(UnsupportedUsage.of(handler.getBeanType(), handler.getMethod(), misuse, Set.of()));
    }
}
