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
import org.springframework.http.client.ClientHttpResponse;
import org.springframework.util.ClassUtils;

/** Reads the body of an error answer within limits. Spring's own handler would read on for ever. */
final class ErrorBodies {
    private static final SafeLog log = SafeLog.of(ErrorBodies.class);
    private static final boolean HAS_APACHE_CLIENT = ClassUtils.isPresent(
            "org.apache.hc.core5.http.io.EofSensorInputStream", ErrorBodies.class.getClassLoader());

    private final ClientProperties limits;
    private final SimpleAsyncTaskExecutor cutter = new SimpleAsyncTaskExecutor("risky-cut-off-");

    ErrorBodies(ClientProperties limits) {
        this.limits = limits;
        cutter.setDaemon(true);
    }

    /** As much as arrives in time. A thread starts only when the time is up, since only a close ends a blocked read. */
    @SuppressWarnings("FutureReturnValueIgnored") // The cut-off logs its own failure.
    byte[] read(ClientHttpResponse response) {
        ByteArrayOutputStream read = new ByteArrayOutputStream();
        CompletableFuture<Boolean> late = new CompletableFuture<Boolean>()
                .completeOnTimeout(true, limits.errorBodyTimeout().toMillis(), MILLISECONDS);
        try {
            InputStream body = response.getBody();
            late.thenAccept(isLate -> {
                if (isLate) {
                    cutter.execute(() -> cutOff(body));
                }
            });
            if (!copy(body, read, late)) {
                cutOff(body);
            }
        } catch (IOException broken) {
            log.debug("The body of an error answer broke off", broken);
        } finally {
            late.complete(false);
        }
        return read.toByteArray();
    }

    /** Whether the body has ended. */
    private boolean copy(InputStream body, ByteArrayOutputStream read, Future<?> late) throws IOException {
        byte[] chunk = new byte[4096];
        while (!late.isDone()) {
            int count = body.read(chunk);
            if (count < 0) {
                return true;
            }
            long room = limits.maxErrorBody().toBytes() - read.size();
            read.write(chunk, 0, (int) Math.min(count, room));
            if (count > room) {
                break;
            }
        }
        return false;
    }

    /** Closing the response would drain it first. So would closing Apache HttpClient's stream, which has an abort. */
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
