/** Results from the query methods of Spring Data repositories. */
@NullMarked
package dev.risky.spring.data;

import org.jspecify.annotations.NullMarked;
