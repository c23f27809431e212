/** A javac plug-in that finds Results that are dropped, and early returns that go astray. */
@NullMarked
package dev.risky.checker;

import org.jspecify.annotations.NullMarked;
