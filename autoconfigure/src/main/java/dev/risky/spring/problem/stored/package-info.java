/** Writes and reads errors as JSON, for caches, messages and the bodies of responses. */
@NullMarked
package dev.risky.spring.problem.stored;

import org.jspecify.annotations.NullMarked;
