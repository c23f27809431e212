/**
 * Describes the methods that return a Result, and what happens during one call of such a method. The package does not
 * depend on how proxies are built.
 */
@NullMarked
package dev.risky.spring.plan;

import org.jspecify.annotations.NullMarked;
