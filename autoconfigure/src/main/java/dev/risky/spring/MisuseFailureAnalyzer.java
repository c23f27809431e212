package dev.risky.spring;

import dev.risky.spring.MisuseException.Misuse;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.springframework.boot.diagnostics.AbstractFailureAnalyzer;
import org.springframework.boot.diagnostics.FailureAnalysis;

/** Presents a {@link MisuseException} as Boot's start-up failure report, with the fixes as the action to take. */
final class MisuseFailureAnalyzer extends AbstractFailureAnalyzer<MisuseException> {

    @Override
    protected FailureAnalysis analyze(Throwable rootFailure, MisuseException cause) {
        return new FailureAnalysis(list(cause.misuses(), Misuse::fault), list(cause.misuses(), Misuse::fix), cause);
    }

    private static String list(List<Misuse> misuses, Function<Misuse, String> part) {
        return IntStream.range(0, misuses.size())
                .mapToObj(i -> (misuses.size() > 1 ? (i + 1) + ". " : "") + part.apply(misuses.get(i)))
                .collect(Collectors.joining(System.lineSeparator()));
    }
}
