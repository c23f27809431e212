/** Results from Spring's HTTP clients. */
@NullMarked
package dev.risky.spring.client;

import org.jspecify.annotations.NullMarked;
