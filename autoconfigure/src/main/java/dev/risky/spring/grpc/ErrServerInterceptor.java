package dev.risky.spring.grpc;

import dev.risky.spring.report.ErrorReporter;
import io.grpc.ForwardingServerCallListener.SimpleForwardingServerCallListener;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;

/**
 * Ends a call with the status of the {@code ErrException} that its service throws, and lets any other exception pass.
 *
 * <p>A {@code GrpcExceptionHandler} bean would be shorter. But the first such bean makes Spring gRPC install its
 * {@code GrpcExceptionHandlerInterceptor}, which changes the status of other exceptions and keeps them out of the log.
 */
record ErrServerInterceptor(ErrorReporter reporter) implements ServerInterceptor {

    @Override
    public <Q, R> ServerCall.Listener<Q> interceptCall(
            ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
        ErrServerCall<Q, R> reporting = new ErrServerCall<>(call, reporter);
        try {
            return new ErrListener<>(next.startCall(reporting, headers), reporting);
        } catch (RuntimeException thrown) {
            reporting.closeOrRethrow(thrown);
            return new ServerCall.Listener<>() {};
        }
    }

    private static final class ErrListener<Q> extends SimpleForwardingServerCallListener<Q> {
        private final ErrServerCall<Q, ?> call;
        private boolean hasFailed;

        ErrListener(ServerCall.Listener<Q> service, ErrServerCall<Q, ?> call) {
            super(service);
            this.call = call;
        }

        @Override
        public void onMessage(Q message) {
            run(() -> super.onMessage(message));
        }

        @Override
        public void onHalfClose() {
            run(super::onHalfClose);
        }

        @Override
        public void onReady() {
            run(super::onReady);
        }

        /** Messages may still arrive after a failure. A service that saw the end of them would take it for a success. */
        private void run(Runnable service) {
            if (hasFailed) {
                return;
            }
            try {
                service.run();
            } catch (RuntimeException thrown) {
                hasFailed = true;
                call.closeOrRethrow(thrown);
            }
        }

        /** After a failure, a streaming service must hear that its call is over, as it does after any other exception. */
        @Override
        public void onComplete() {
            if (hasFailed) {
                super.onCancel();
            } else {
                super.onComplete();
            }
        }
    }
}
