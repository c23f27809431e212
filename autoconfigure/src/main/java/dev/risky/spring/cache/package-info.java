/** Keeps Errs out of Spring's caches. */
@NullMarked
package dev.risky.spring.cache;

import org.jspecify.annotations.NullMarked;
