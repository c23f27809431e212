/** The error catalogue: one description of each error variant, for responses, meters and OpenAPI alike. */
@NullMarked
package dev.risky.spring.problem;

import org.jspecify.annotations.NullMarked;
