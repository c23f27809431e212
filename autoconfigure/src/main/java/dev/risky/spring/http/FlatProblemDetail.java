package dev.risky.spring.http;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.risky.spring.Internal;
import dev.risky.spring.SafeLog;
import dev.risky.spring.json.mapping.JsonMapping;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.springframework.http.ProblemDetail;

/** A problem whose members stay at the top level with any mapper: Spring's own needs a mix-in for that. */
@Internal
public final class FlatProblemDetail extends ProblemDetail {

    private static final long serialVersionUID = 1L;

    FlatProblemDetail(int status) {
        super(status);
    }

    @JsonValue
    Map<String, @Nullable Object> members() {
        Map<String, @Nullable Object> members = standardMembers();
        if (getProperties() != null) {
            getProperties().forEach(members::putIfAbsent);
        }
        return members;
    }

    /** A member that cannot be written does not cost the client its problem. */
    public byte[] toJson(JsonMapping json) {
        try {
            return json.write(members());
        } catch (RuntimeException unwritable) {
            SafeLog.of(FlatProblemDetail.class)
                    .error(
                            "A member of the problem " + getType()
                                    + " cannot be written as JSON; sending the standard ones.",
                            unwritable);
            return json.write(standardMembers());
        }
    }

    private Map<String, @Nullable Object> standardMembers() {
        Map<String, @Nullable Object> members = new LinkedHashMap<>();
        BiConsumer<String, @Nullable Object> ifPresent = (name, value) -> {
            if (value != null) {
                members.put(name, value);
            }
        };
        ifPresent.accept("type", Objects.toString(getType(), null));
        ifPresent.accept("title", getTitle());
        ifPresent.accept("status", getStatus());
        ifPresent.accept("detail", getDetail());
        ifPresent.accept("instance", Objects.toString(getInstance(), null));
        if (getProperties() != null) {
            ifPresent.accept("code", getProperties().get("code"));
            ifPresent.accept("errorId", getProperties().get("errorId"));
        }
        return members;
    }
}
