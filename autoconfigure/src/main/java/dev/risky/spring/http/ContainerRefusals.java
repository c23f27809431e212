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

/** The exceptions by which a container says that a request cannot be read. */
@Internal
public final class ContainerRefusals {

    private static final Set<String> OF_TOMCAT =
            Set.of("org.apache.coyote.BadRequestException", "org.apache.tomcat.util.http.InvalidParameterException");
    private static final String OF_JETTY = "org.eclipse.jetty.http.HttpException";
    private static final String TOMCATS_MULTIPART = "org.apache.tomcat.util.http.fileupload.";

    private ContainerRefusals() {}

    /** What the container answers itself when this reaches it, if that is no 500. Only Jetty looks through causes. */
    public static Optional<Failure> of(Throwable exception) {
        Optional<Integer> status = Causes.isAny(exception, OF_TOMCAT)
                ? Optional.of(status(exception, "getErrorCode"))
                : Causes.of(exception)
                        .filter(link -> ClassUtils.getAllInterfacesAsSet(link).stream()
                                .anyMatch(type -> type.getName().equals(OF_JETTY)))
                        .findFirst()
                        .map(link -> status(link, "getCode"));
        return status.filter(code -> code != 500 && HttpStatuses.isError(code))
                .map(code -> HttpStatuses.failure(code, "The request could not be read"));
    }

    /** Empty where the server is at fault, as when it cannot store a part. */
    public static Optional<Failure> ofUpload(MultipartException exception, Exchange request) {
        if (!StringUtils.startsWithIgnoreCase(request.header(HttpHeaders.CONTENT_TYPE), "multipart/")) {
            return Optional.of(HttpStatuses.failure(415, "The request body must be multipart/form-data"));
        }
        Throwable root = exception.getMostSpecificCause();
        boolean isClients = !(root instanceof FileSystemException)
                && (root instanceof EOFException
                        || root.getClass().getName().startsWith(TOMCATS_MULTIPART)
                        || Causes.of(exception).anyMatch(link -> of(link).isPresent()));
        return isClients
                ? Optional.of(HttpStatuses.unreadableBody("The multipart body is malformed or cut short"))
                : Optional.empty();
    }

    /** The getters are public API of containers that may be absent. Tomcat's {@code BadRequestException} has none. */
    private static int status(Throwable exception, String getter) {
        Method method = ClassUtils.getMethodIfAvailable(exception.getClass(), getter);
        return method == null
                ? 400
                : (int) requireNonNull(ReflectionUtils.invokeMethod(
                        ClassUtils.getPubliclyAccessibleMethodIfPossible(method, null), exception));
    }
}
