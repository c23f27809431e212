/** Creates the beans for {@code @RiskyFacade} interfaces. */
@NullMarked
package dev.risky.spring.facade;

import org.jspecify.annotations.NullMarked;
