package dev.risky.spring.web;

import dev.risky.spring.MisuseException;
import dev.risky.spring.MisuseException.Misuse;
import dev.risky.spring.Names;
import dev.risky.spring.Shortfalls;
import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.problem.ErrorVariant;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.util.StringUtils;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;

/** Proves at start-up that every error of every handler can be sent as a problem of its own. */
final class HandlerCheck implements SmartInitializingSingleton {

    private static final Log log = LogFactory.getLog(HandlerCheck.class);

    private final ObjectProvider<RequestMappingHandlerMapping> mappings;
    private final ErrorCatalogue catalogue;
    private final WebProperties properties;
    private final Shortfalls shortfalls;

    HandlerCheck(
            ObjectProvider<RequestMappingHandlerMapping> mappings,
            ErrorCatalogue catalogue,
            WebProperties properties,
            Shortfalls shortfalls) {
        this.mappings = mappings;
        this.catalogue = catalogue;
        this.properties = properties;
        this.shortfalls = shortfalls;
    }

    @Override
    public void afterSingletonsInstantiated() {
        Set<Misuse> faults = new LinkedHashSet<>();
        Set<ErrorVariant> served = new LinkedHashSet<>();
        Map<Class<?>, String> openTypes = new LinkedHashMap<>();
        for (HandlerMethod handler : handlers()) {
            HandlerResult.of(handler).map(HandlerResult::errorType).ifPresent(errorType -> {
                String name = Names.of(handler.getBeanType(), handler.getMethod());
                try {
                    catalogue.declare(errorType);
                    checkStatusReason(handler);
                } catch (MisuseException misuse) {
                    faults.addAll(misuse.in(name).misuses());
                }
                served.addAll(catalogue.variantsOf(errorType));
                catalogue.unprovable(errorType).forEach(open -> openTypes.putIfAbsent(open, name));
            });
        }
        faults.addAll(catalogue.clashingMembers());
        List<Misuse> gaps = ErrorCatalogue.gaps(served);
        if (properties.incompleteErrors() == WebProperties.Strictness.FAIL) {
            gaps.forEach(gap ->
                    faults.add(new Misuse(gap.fault(), gap.fix() + " Or set risky.web.incomplete-errors=warn.")));
        } else {
            gaps.forEach(log::warn);
        }
        if (!faults.isEmpty()) {
            throw new MisuseException(faults);
        }
        shortfalls.report(openTypes.entrySet().stream()
                .map(open -> new Misuse(
                        "The error type " + open.getKey().getName() + " of " + open.getValue()
                                + " is open, so its mappings cannot be proven complete, and an error with none is an opaque 500.",
                        "Seal it, or give it a mapping that its subtypes inherit."))
                .toList());
    }

    private List<HandlerMethod> handlers() {
        return mappings.stream()
                .flatMap(mapping -> mapping.getHandlerMethods().values().stream())
                .sorted(Comparator.comparing(HandlerMethod::toString))
                .toList();
    }

    /** With a reason, Spring sends an error page and never looks at the returned value. */
    private static void checkStatusReason(HandlerMethod handler) {
        ResponseStatus status = HandlerResult.namedStatus(handler);
        if (status != null && StringUtils.hasText(status.reason())) {
            throw new MisuseException(
                    "its @ResponseStatus has a reason, so Spring would drop its Result, even an Err.",
                    "Remove the reason.");
        }
    }
}
