package dev.risky.spring.http;

import dev.risky.spring.Internal;
import dev.risky.spring.MisuseException;
import dev.risky.spring.MisuseException.Misuse;
import dev.risky.spring.Names;
import dev.risky.spring.Shortfalls;
import dev.risky.spring.plan.Carriers;
import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.problem.ErrorProof;
import dev.risky.spring.problem.ErrorVariant;
import dev.risky.spring.problem.FromVariant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpEntity;
import org.springframework.util.StringUtils;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.method.HandlerMethod;

/** Proves at start-up that every error of every handler can be sent as a problem of its own. */
@Internal
public final class HandlerCheck implements SmartInitializingSingleton {

    private static final Log log = LogFactory.getLog(HandlerCheck.class);

    private final Supplier<Stream<HandlerMethod>> handlers;
    private final boolean isReactive;
    private final ErrorCatalogue catalogue;
    private final WebProperties properties;
    private final Shortfalls shortfalls;

    public HandlerCheck(
            Supplier<Stream<HandlerMethod>> handlers,
            boolean isReactive,
            ErrorCatalogue catalogue,
            WebProperties properties,
            Shortfalls shortfalls) {
        this.handlers = handlers;
        this.isReactive = isReactive;
        this.catalogue = catalogue;
        this.properties = properties;
        this.shortfalls = shortfalls;
    }

    @Override
    public void afterSingletonsInstantiated() {
        Set<Misuse> faults = new LinkedHashSet<>();
        Set<ErrorVariant> served = new LinkedHashSet<>();
        List<Runnable> warnings = new ArrayList<>();
        for (HandlerMethod handler : handlers.get()
                .sorted(Comparator.comparing(HandlerMethod::toString))
                .toList()) {
            DeclaredResult.of(handler).ifPresent(result -> {
                String name = Names.of(handler.getBeanType(), handler.getMethod());
                Class<?> errorType = catalogue.partType(result.error());
                checkWrappers(errorType, name);
                if (errorType == result.errorType() && result.around().stream().noneMatch(this::onlyWarns)) {
                    faults.addAll(declare(handler, errorType, name));
                    served.addAll(catalogue.answersOf(errorType).variants());
                    warnings.add(() -> shortfalls.report(catalogue.proof().openTypes(errorType, name)));
                } else {
                    warnings.add(() -> warn(handler, result, name));
                }
            });
        }
        faults.addAll(catalogue.clashingMembers());
        List<Misuse> gaps = ErrorProof.gaps(served);
        if (properties.incompleteErrors() == WebProperties.Strictness.FAIL) {
            gaps.forEach(gap ->
                    faults.add(new Misuse(gap.fault(), gap.fix() + " Or set risky.web.incomplete-errors=warn.")));
        } else {
            catalogue.proof().unsaid(gaps).forEach(log::warn);
        }
        if (!faults.isEmpty()) {
            throw new MisuseException(faults);
        }
        warnings.forEach(Runnable::run);
    }

    private static void checkWrappers(Class<?> errorType, String name) {
        try {
            FromVariant.in(errorType);
        } catch (MisuseException misuse) {
            throw misuse.in(name);
        }
    }

    /** A handler with such a wrapper, or with a list of errors, has always started whatever its errors were. */
    private boolean onlyWarns(Class<?> wrapper) {
        if (Carriers.isLazy(wrapper)) {
            return !isReactive;
        }
        ResolvableType type = ResolvableType.forClass(wrapper);
        return Carriers.carried(type) != null
                && Carriers.awaited(type) == null
                && !HttpEntity.class.isAssignableFrom(wrapper);
    }

    private void warn(HandlerMethod handler, DeclaredResult result, String name) {
        Class<?> errorType = catalogue.partType(result.error());
        List<Misuse> found = new ArrayList<>(declare(handler, errorType, name));
        found.addAll(catalogue.clashingMembers());
        if (errorType != result.errorType() || catalogue.answersOf(errorType).mayBeSeveral()) {
            catalogue.answersOf(errorType).variants().stream()
                    .filter(variant -> variant.members().stream()
                            .anyMatch(member -> member.name().equals("problems")))
                    .forEach(variant -> found.add(new Misuse(
                            name + ": the list of its other errors would overwrite the member 'problems' of "
                                    + variant.name() + ".",
                            "Rename it, in Java or with @JsonProperty.")));
        }
        found.addAll(catalogue.proof().warnings(errorType, name));
        shortfalls.report(found);
    }

    private List<Misuse> declare(HandlerMethod handler, Class<?> errorType, String name) {
        try {
            catalogue.declare(errorType);
            checkStatusReason(handler);
            return List.of();
        } catch (MisuseException misuse) {
            return misuse.in(name).misuses();
        }
    }

    /** With a reason, Spring MVC sends an error page and never looks at the returned value. */
    private void checkStatusReason(HandlerMethod handler) {
        ResponseStatus status = DeclaredResult.namedStatus(handler);
        if (!isReactive && status != null && StringUtils.hasText(status.reason())) {
            throw new MisuseException(
                    "its @ResponseStatus has a reason, so Spring would drop its Result, even an Err.",
                    "Remove the reason.");
        }
    }
}
