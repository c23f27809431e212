package dev.risky.spring.grpc;

import com.google.protobuf.UnknownFieldSet;
import dev.risky.spring.ConditionalOnEnabled;
import dev.risky.spring.report.ErrorReporter;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.grpc.server.GlobalServerInterceptor;

/** Gives an {@code ErrException} from a Spring gRPC service the status of its error. */
@AutoConfiguration
@Lazy
@ConditionalOnClass({GlobalServerInterceptor.class, UnknownFieldSet.class})
@ConditionalOnEnabled("risky.grpc.enabled")
@Import(ErrorReporter.class)
public final class RiskyGrpcAutoConfiguration {

    /** It is the innermost, so that the observation and the application's exception handlers see the finished status. */
    @Bean
    @GlobalServerInterceptor
    @Order(Ordered.LOWEST_PRECEDENCE)
    @ConditionalOnMissingBean(name = "riskyGrpcInterceptor")
    ErrServerInterceptor riskyGrpcInterceptor(ErrorReporter reporter) {
        return new ErrServerInterceptor(reporter);
    }
}
