/** The annotations that the Spring Boot starter acts on. They need no Spring themselves. */
@NullMarked
package dev.risky.annotation;

import org.jspecify.annotations.NullMarked;
