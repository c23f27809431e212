/** A small shop that uses the starter as any outside application would. */
@NullMarked
package dev.risky.demo;

import org.jspecify.annotations.NullMarked;
