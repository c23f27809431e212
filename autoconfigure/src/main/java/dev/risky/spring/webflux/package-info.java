/** Results and problems on WebFlux. */
@NullMarked
package dev.risky.spring.webflux;

import org.jspecify.annotations.NullMarked;
