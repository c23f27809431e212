/** Lets the fields of Spring for GraphQL return Results. */
@NullMarked
package dev.risky.spring.graphql;

import org.jspecify.annotations.NullMarked;
