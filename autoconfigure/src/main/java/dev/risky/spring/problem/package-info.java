/** Holds the error catalogue, which describes each error variant once for responses, meters and OpenAPI. */
@NullMarked
package dev.risky.spring.problem;

import org.jspecify.annotations.NullMarked;
