package dev.risky.spring.actuate;

import dev.risky.spring.metrics.CallCounts;
import dev.risky.spring.metrics.ProblemCounts;
import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.problem.ErrorVariant;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.actuate.endpoint.OperationResponseBody;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;
import org.springframework.boot.actuate.endpoint.annotation.Selector;
import org.springframework.boot.actuate.endpoint.web.WebEndpointResponse;
import org.springframework.boot.actuate.endpoint.web.annotation.WebEndpoint;
import org.springframework.context.ApplicationContext;
import org.springframework.util.MimeTypeUtils;

/**
 * Exposes the call counts, the error catalogue, the latest faults and the history of requests. The live page's files are
 * served below this endpoint's path, so that the same security rules apply to them.
 */
@WebEndpoint(id = "risky")
class RiskyEndpoint {

    /**
     * {@code OperationResponseBody} makes Actuator use its own mapper, so the application's naming strategy does not
     * change these member names.
     */
    record Report(
            String startedAt,
            List<CallCounts.OfMethod> methods,
            List<ProblemCounts.OfRoute> problems,
            List<Variant> catalogue)
            implements OperationResponseBody {}

    record Variant(String code, int status, String title, String type, List<String> members) {}

    record Faults(List<FaultStore.GroupReport> groups) implements OperationResponseBody {}

    record History(List<RequestHistory.Step> steps) implements OperationResponseBody {}

    private final ApplicationContext context;
    private final CallCounts counts;
    private final ErrorCatalogue catalogue;
    private final FaultStore faults;
    private final RequestHistory history;
    private final LivePage page = new LivePage();

    RiskyEndpoint(
            ApplicationContext context,
            CallCounts counts,
            ErrorCatalogue catalogue,
            FaultStore faults,
            RequestHistory history) {
        this.context = context;
        this.counts = counts;
        this.catalogue = catalogue;
        this.faults = faults;
        this.history = history;
    }

    @ReadOperation
    public Report report() {
        return new Report(
                Instant.ofEpochMilli(context.getStartupDate()).toString(),
                counts.byMethod(),
                context.getBeanProvider(ProblemCounts.class).stream()
                        .flatMap(problems -> problems.byRoute().stream())
                        .toList(),
                catalogue.declared().stream().map(RiskyEndpoint::describe).toList());
    }

    /** Actuator allows one operation for each depth of path, so this serves two reports and the page's files. */
    @ReadOperation(produces = {"application/json", "text/html", "text/javascript", "text/css"})
    public WebEndpointResponse<?> part(@Selector String name) {
        return switch (name) {
            case "faults" -> new WebEndpointResponse<>(new Faults(faults.groups()), MimeTypeUtils.APPLICATION_JSON);
            case "history" -> new WebEndpointResponse<>(new History(history.steps()), MimeTypeUtils.APPLICATION_JSON);
            default -> page.file(name);
        };
    }

    /** Actuator answers null with a 404. */
    @ReadOperation
    public FaultStore.@Nullable FaultReport fault(@Selector String name, @Selector String errorId) {
        return name.equals("faults") ? faults.find(errorId).orElse(null) : null;
    }

    private static Variant describe(ErrorVariant variant) {
        return new Variant(
                variant.code(),
                variant.status(),
                variant.title(),
                variant.name(),
                variant.members().stream().map(ErrorVariant.Member::name).toList());
    }
}
