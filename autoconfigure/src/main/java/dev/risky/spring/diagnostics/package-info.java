/** Refuses to start an application with code that Risky cannot honour. */
@NullMarked
package dev.risky.spring.diagnostics;

import org.jspecify.annotations.NullMarked;
