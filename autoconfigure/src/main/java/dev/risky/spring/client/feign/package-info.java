/** Results from OpenFeign's clients. */
@NullMarked
package dev.risky.spring.client.feign;

import org.jspecify.annotations.NullMarked;
