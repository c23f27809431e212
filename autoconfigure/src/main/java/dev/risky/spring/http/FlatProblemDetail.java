package dev.risky.spring.http;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.risky.spring.Internal;
import dev.risky.spring.SafeLog;
import dev.risky.spring.json.mapping.JsonMapping;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.http.ProblemDetail;

/**
 * Keeps a problem's members at the top level with any mapper. Spring's {@code ProblemDetail} needs a mix-in for that.
 */
@Internal
public final class FlatProblemDetail extends ProblemDetail {

    private static final long serialVersionUID = 1L;
    private static final SafeLog log = SafeLog.of(FlatProblemDetail.class);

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

    /** Writes the problem. If a member cannot be written, the client still gets the standard members. */
    public byte[] toJson(JsonMapping json) {
        try {
            return json.write(members());
        } catch (RuntimeException unwritable) {
            log.error(
                    "A member of the problem " + getType() + " cannot be written as JSON; sending the standard ones.",
                    unwritable);
            return json.write(standardMembers());
        }
    }

    private Map<String, @Nullable Object> standardMembers() {
        Map<String, @Nullable Object> members = new LinkedHashMap<>();

        putPresent(members, "type", Objects.toString(getType(), null));
        putPresent(members, "title", getTitle());
        putPresent(members, "status", getStatus());
        putPresent(members, "detail", getDetail());
        putPresent(members, "instance", Objects.toString(getInstance(), null));
        if (getProperties() != null) {
            putPresent(members, "code", getProperties().get("code"));
            putPresent(members, "errorId", getProperties().get("errorId"));
        }
        return members;
    }

    private static void putPresent(Map<String, @Nullable Object> members, String name, @Nullable Object value) {
        if (value != null) {
            members.put(name, value);
        }
    }
}
