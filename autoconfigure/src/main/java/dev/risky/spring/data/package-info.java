/** Lets the query methods of Spring Data repositories return a Result. */
@NullMarked
package dev.risky.spring.data;

import org.jspecify.annotations.NullMarked;
