/** The aspects, and how they and the guards of other advice reach a bean. */
@NullMarked
package dev.risky.spring.aop;

import org.jspecify.annotations.NullMarked;
