/** Holds the utilities that every integration shares. Each concern has its own subpackage. */
@NullMarked
package dev.risky.spring;

import org.jspecify.annotations.NullMarked;
