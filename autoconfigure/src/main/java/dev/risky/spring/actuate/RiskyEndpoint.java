package dev.risky.spring.actuate;

import dev.risky.spring.metrics.CallCounts;
import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.problem.ErrorVariant;
import java.util.List;
import org.springframework.boot.actuate.endpoint.OperationResponseBody;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;
import org.springframework.boot.actuate.endpoint.annotation.Selector;
import org.springframework.boot.actuate.endpoint.web.WebEndpointResponse;
import org.springframework.boot.actuate.endpoint.web.annotation.WebEndpoint;
import org.springframework.core.io.Resource;

/**
 * Exposes each method's call counts and the error catalogue. The live page's files are served below this endpoint's
 * path, so that the same security rules apply to them.
 */
@WebEndpoint(id = "risky")
class RiskyEndpoint {

    /**
     * {@code OperationResponseBody} makes Actuator use its own mapper, so the application's naming strategy does not
     * change these member names.
     */
    record Report(List<CallCounts.OfMethod> methods, List<Variant> catalogue) implements OperationResponseBody {}

    record Variant(String code, int status, String title, String type, List<String> members) {}

    private final CallCounts counts;
    private final ErrorCatalogue catalogue;
    private final LivePage page = new LivePage();

    RiskyEndpoint(CallCounts counts, ErrorCatalogue catalogue) {
        this.counts = counts;
        this.catalogue = catalogue;
    }

    @ReadOperation
    public Report report() {
        return new Report(
                counts.byMethod(),
                catalogue.declared().stream().map(RiskyEndpoint::describe).toList());
    }

    @ReadOperation(produces = {"text/html", "text/javascript", "text/css"})
    public WebEndpointResponse<Resource> file(@Selector String name) {
        return page.file(name);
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
