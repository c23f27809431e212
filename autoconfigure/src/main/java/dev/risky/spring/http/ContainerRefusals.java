package dev.risky.spring.http;

import static java.util.Objects.requireNonNull;

import dev.risky.Failure;
import dev.risky.spring.Causes;
import dev.risky.spring.Internal;
import dev.risky.spring.problem.HttpStatuses;
import java.io.EOFException;
import java.lang.reflect.Method;
import java.nio.file.FileSystemException;
import java.util.Optional;
import java.util.Set;
import org.springframework.http.HttpHeaders;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.StringUtils;
import org.springframework.web.multipart.MultipartException;

/** Recognises the exceptions that Tomcat and Jetty throw for a request that they cannot read. */
@Internal
public final class ContainerRefusals {

    private static final Set<String> TOMCAT_EXCEPTIONS =
            Set.of("org.apache.coyote.BadRequestException", "org.apache.tomcat.util.http.InvalidParameterException");
    private static final String JETTY_EXCEPTION = "org.eclipse.jetty.http.HttpException";
    private static final String TOMCAT_MULTIPART_PACKAGE = "org.apache.tomcat.util.http.fileupload.";

    private ContainerRefusals() {}

    /**
     * Returns a Failure with the status that the container would send for this exception, unless that status is 500.
     * Only Jetty searches the causes.
     */
    public static Optional<Failure> of(Throwable exception) {
        Optional<Integer> status = Causes.isAny(exception, TOMCAT_EXCEPTIONS)
                ? Optional.of(status(exception, "getErrorCode"))
                : Causes.of(exception)
                        .filter(link -> ClassUtils.getAllInterfacesAsSet(link).stream()
                                .anyMatch(type -> type.getName().equals(JETTY_EXCEPTION)))
                        .findFirst()
                        .map(link -> status(link, "getCode"));
        return status.filter(code -> code != 500 && HttpStatuses.isError(code))
                .map(code -> HttpStatuses.failure(code, "The request could not be read"));
    }

    /**
     * Returns a Failure for a bad upload. The Optional is empty if the server is at fault, as when it cannot store a
     * part.
     */
    public static Optional<Failure> ofUpload(MultipartException exception, Exchange request) {
        if (!StringUtils.startsWithIgnoreCase(request.header(HttpHeaders.CONTENT_TYPE), "multipart/")) {
            return Optional.of(HttpStatuses.failure(415, "The request body must be multipart/form-data"));
        }
        Throwable root = exception.getMostSpecificCause();
        boolean isClientError = !(root instanceof FileSystemException)
                && (root instanceof EOFException
                        || root.getClass().getName().startsWith(TOMCAT_MULTIPART_PACKAGE)
                        || Causes.of(exception).anyMatch(link -> of(link).isPresent()));
        return isClientError
                ? Optional.of(HttpStatuses.unreadableBody("The multipart body is malformed or cut short"))
                : Optional.empty();
    }

    /**
     * Calls the getter by name, because either container may be absent. Tomcat's {@code BadRequestException} has no
     * getter, and means 400.
     */
    private static int status(Throwable exception, String getter) {
        Method method = ClassUtils.getMethodIfAvailable(exception.getClass(), getter);
        return method == null
                ? 400
                : (int) requireNonNull(ReflectionUtils.invokeMethod(
                        ClassUtils.getPubliclyAccessibleMethodIfPossible(method, null), exception));
    }
}
