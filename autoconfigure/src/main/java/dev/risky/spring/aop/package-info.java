/** The method plans, and the aspects that carry them out. */
@NullMarked
package dev.risky.spring.aop;

import org.jspecify.annotations.NullMarked;
