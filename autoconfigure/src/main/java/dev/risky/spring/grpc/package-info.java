/** Errors of Spring gRPC's services. */
@NullMarked
package dev.risky.spring.grpc;

import org.jspecify.annotations.NullMarked;
