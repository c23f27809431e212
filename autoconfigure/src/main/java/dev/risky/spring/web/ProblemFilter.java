package dev.risky.spring.web;

import dev.risky.Failure;
import dev.risky.spring.http.ContainerRefusals;
import dev.risky.spring.http.ResolvedError;
import dev.risky.spring.problem.HttpStatuses;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.Ordered;
import org.springframework.http.HttpHeaders;
import org.springframework.util.StringUtils;
import org.springframework.web.servlet.HandlerMapping;

/** Answers the errors that no exception resolver sees, which are calls of {@code sendError} and uncaught exceptions. */
final class ProblemFilter implements Filter {

    /** This filter runs just inside {@code ServerHttpObservationFilter}, and outside Spring Security's filters. */
    static final int ORDER = Ordered.HIGHEST_PRECEDENCE + 2;

    private final Supplier<ErrorPages> pages;

    /**
     * Takes a supplier, because filters are created before the server starts and the pages are not needed that early.
     */
    ProblemFilter(Supplier<ErrorPages> pages) {

        this.pages = pages;
    }

    @Override
    public void doFilter(ServletRequest anyRequest, ServletResponse anyResponse, FilterChain chain)
            throws IOException, ServletException {
        HttpServletRequest request = (HttpServletRequest) anyRequest;
        HttpServletResponse response = (HttpServletResponse) anyResponse;
        switch (request.getDispatcherType()) {
            case REQUEST, ASYNC -> filterRequest(request, response, chain);
            default -> filterErrorDispatch(request, response, chain);
        }
    }

    private void filterRequest(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        ProblemResponseWrapper wrapper = new ProblemResponseWrapper(request, response);
        try {
            chain.doFilter(request, wrapper);
        } catch (IOException | ServletException | RuntimeException | Error thrown) {
            if (response.isCommitted() || request.isAsyncStarted() || ErrorResponder.isClientGone(thrown, response)) {
                throw thrown;
            }
            ResolvedError uncaught = pages.get().errors().uncaught(thrown, new ServletExchange(request));
            if (ContainerRefusals.of(thrown).isPresent() && pages.get().leavesToContainer(uncaught, request)) {
                throw thrown;
            }
            pages.get().answer(uncaught, request, response);
            return;
        }
        if (wrapper.isBareBearerRefusal() && !pages.get().mayAnswer(request)) {
            wrapper.sendError(response.getStatus());
        }
    }

    /**
     * Handles an error dispatch. Tomcat also includes the error page in a committed response, where the page would
     * corrupt the body.
     */
    private void filterErrorDispatch(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        boolean isErrorPage = request.getDispatcherType() == DispatcherType.ERROR
                || (response.isCommitted() && request.getAttribute(RequestDispatcher.ERROR_STATUS_CODE) != null);
        if (!isErrorPage || pages.get().mayAnswer(request)) {
            chain.doFilter(request, response);
        } else if (!response.isCommitted()) {
            pages.get().answerDispatch(request, response);
        }
    }

    private final class ProblemResponseWrapper extends HttpServletResponseWrapper {

        private final HttpServletRequest request;
        private final HttpServletResponse response;
        private boolean hasBody;
        private boolean answered;

        ProblemResponseWrapper(HttpServletRequest request, HttpServletResponse response) {
            super(response);
            this.request = request;
            this.response = response;
        }

        /**
         * Recognises a refusal by Spring Security's OAuth 2 handlers, which set a status and a challenge but do not
         * call {@code sendError}. A controller that does the same keeps its response.
         */
        boolean isBareBearerRefusal() {
            return !hasBody
                    && getStatus() >= 400
                    && !isCommitted()
                    && !request.isAsyncStarted()
                    && (request.getAttribute(HandlerMapping.BEST_MATCHING_HANDLER_ATTRIBUTE) == null
                            || request.getAttribute(ProblemHandlerExceptionResolver.DENIED) != null)
                    && StringUtils.startsWithIgnoreCase(getHeader(HttpHeaders.WWW_AUTHENTICATE), "Bearer");
        }

        @Override
        public void sendError(int status) throws IOException {
            sendError(status, null);
        }

        /** Sends a problem. The message is often an exception's text, so it goes only to the log. */
        @Override
        public void sendError(int status, @Nullable String message) throws IOException {
            if (!HttpStatuses.isError(status) || isCommitted() || pages.get().mayAnswer(request)) {
                super.sendError(status, message);
                return;
            }
            Failure failure = HttpStatuses.failure(status);
            ResolvedError error = new ResolvedError(message == null ? failure : failure.withNote(message));
            pages.get().answer(error, request, response);
            answered = true;
            response.flushBuffer();
            response.getOutputStream().close();
        }

        @Override
        public ServletOutputStream getOutputStream() throws IOException {
            hasBody = true;
            return super.getOutputStream();
        }

        /** After {@code sendError}, a container silently discards what is written, so this wrapper does too. */
        @Override
        public PrintWriter getWriter() throws IOException {
            hasBody = true;
            return answered ? new PrintWriter(Writer.nullWriter()) : super.getWriter();
        }
    }
}
