/** Makes Micrometer's aspects see a 5xx Err as a failure. */
@NullMarked
package dev.risky.spring.aop.observation;

import org.jspecify.annotations.NullMarked;
