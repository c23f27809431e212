/** Results as the answers of Spring MVC controllers, and errors as RFC 9457 problems. */
@NullMarked
package dev.risky.spring.web;

import org.jspecify.annotations.NullMarked;
