package dev.risky.spring.ai;

import dev.risky.spring.MisuseException.Misuse;
import dev.risky.spring.entry.EntryMethodCheck;
import dev.risky.spring.plan.MethodDeclarations;
import dev.risky.spring.returns.PlainTypes;
import dev.risky.spring.returns.ResultWrappers;
import dev.risky.spring.returns.ReturnShape;
import java.lang.reflect.Method;
import java.util.Optional;
import org.springframework.core.ResolvableType;

/**
 * Refuses a method of the MCP server whose Err would still go out as a success.
 *
 * @param isAdapted whether Spring AI's scanner puts the beans that it finds into Risky's registry
 */
record McpEntryMethodCheck(boolean isAdapted) implements EntryMethodCheck {

    /** The annotations have different packages in Spring AI 1.1 and 2.0. */
    private static final String SERVER_ANNOTATIONS = ".*\\.mcp\\.annotation\\.Mcp(Tool|Resource|Prompt|Complete)";

    @Override
    public Optional<Misuse> check(Class<?> beanClass, Method method) {
        if (MethodDeclarations.annotations(method).stream()
                .noneMatch(annotation -> annotation.getType().getName().matches(SERVER_ANNOTATIONS))) {
            return Optional.empty();
        }
        if (!isAdapted) {
            return Optional.of(
                    new Misuse(
                            "the MCP server takes an Err for a success, since Spring AI's annotation scanner is absent, off, or has the application's own ServerMcpAnnotatedBeans.",
                            "Use the scanner as Spring AI configures it, or give the server PlainViews.of(bean) during start-up."));
        }
        ResolvableType plain = PlainTypes.of(ReturnShape.returnType(method, beanClass));
        if (ResultWrappers.awaited(plain) != null && !ResultWrappers.isLazy(plain.toClass())) {
            return Optional.of(new Misuse(
                    "Spring AI does not wait for its " + plain.toClass().getSimpleName()
                            + ", and sends that object as a success.",
                    "Return the Result itself, or a Mono of it on an ASYNC server."));
        }
        return Optional.empty();
    }
}
