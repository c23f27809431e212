package dev.risky.spring.client;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.risky.spring.SafeLog;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.apache.hc.core5.http.io.EofSensorInputStream;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.http.HttpInputMessage;
import org.springframework.util.ClassUtils;

/** Reads the body of an error response within a size limit and a time limit. Spring's own handler has neither. */
final class ErrorBodies {
    private static final SafeLog log = SafeLog.of(ErrorBodies.class);
    private static final boolean HAS_APACHE_CLIENT = ClassUtils.isPresent(
            "org.apache.hc.core5.http.io.EofSensorInputStream", ErrorBodies.class.getClassLoader());

    private final ClientProperties limits;
    private final SimpleAsyncTaskExecutor closingExecutor = new SimpleAsyncTaskExecutor("risky-cut-off-");

    ErrorBodies(ClientProperties limits) {
        this.limits = limits;
        closingExecutor.setDaemon(true);
    }

    /**
     * Returns as much of the body as arrives within the limits. Only closing the stream ends a blocked read, so another
     * thread does that. It is started only when the time is up.
     */
    @SuppressWarnings("FutureReturnValueIgnored") // The cut-off logs its own failure.
    byte[] read(HttpInputMessage response) {
        ByteArrayOutputStream read = new ByteArrayOutputStream();
        CompletableFuture<Boolean> timedOut = new CompletableFuture<Boolean>()
                .completeOnTimeout(true, limits.errorBodyTimeout().toMillis(), MILLISECONDS);
        try {
            InputStream body = response.getBody();
            timedOut.thenAccept(isTimedOut -> {
                if (isTimedOut) {
                    limits.reportSlowBody();
                    closingExecutor.execute(() -> cutOff(body));
                }
            });
            if (!copy(body, read, timedOut)) {
                cutOff(body);
            }
        } catch (IOException broken) {
            log.debug("The body of an error answer broke off", broken);
        } finally {
            timedOut.complete(false);
        }
        return read.toByteArray();
    }

    /** Copies until the body ends or a limit is reached, and returns whether the body has ended. */
    private boolean copy(InputStream body, ByteArrayOutputStream read, Future<?> timedOut) throws IOException {
        byte[] chunk = new byte[4096];
        while (!timedOut.isDone()) {
            int count = body.read(chunk);
            if (count < 0) {
                return true;
            }
            long room = limits.maxErrorBody().toBytes() - read.size();
            read.write(chunk, 0, (int) Math.min(count, room));
            if (count > room) {
                limits.reportCutBody();
                break;
            }
        }
        return false;
    }

    /**
     * Closes the stream without reading the rest. Closing the response would drain it first, and so would closing
     * Apache HttpClient's stream unless it is aborted.
     */
    private static void cutOff(InputStream body) {
        try (body) {
            if (HAS_APACHE_CLIENT && body instanceof EofSensorInputStream apache) {
                apache.abort();
            }
        } catch (IOException failed) {
            log.debug("Could not cut off the body of an error answer", failed);
        }
    }
}
