/** Publishes each operation's success and its problems through springdoc. */
@NullMarked
package dev.risky.spring.openapi;

import org.jspecify.annotations.NullMarked;
