/** Makes Spring Security's method advice secure an Ok's value. */
@NullMarked
package dev.risky.spring.aop.security;

import org.jspecify.annotations.NullMarked;
