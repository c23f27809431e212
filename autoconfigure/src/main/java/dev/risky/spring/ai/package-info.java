/** Lets the tools, resources and prompts of Spring AI's MCP server return Results. */
@NullMarked
package dev.risky.spring.ai;

import org.jspecify.annotations.NullMarked;
