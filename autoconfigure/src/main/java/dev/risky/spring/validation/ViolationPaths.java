package dev.risky.spring.validation;

import dev.risky.Violation;
import dev.risky.spring.Internal;
import dev.risky.spring.validation.ViolationPaths.Step;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Parses, builds and sorts the paths of {@link Violation#path()}. */
@Internal
public final class ViolationPaths {

    /** Holds a property's name, or an element's index or key. The name is empty for an element of a set. */
    public record Step(String name, boolean isElement) {}

    /** The closing bracket is optional, because a search for it from each opening bracket would be quadratic. */
    private static final Pattern STEP = Pattern.compile("\\[((?:[^\\]\\\\]++|\\\\.)*+)]?|[^.\\[]+", Pattern.DOTALL);

    private static final Pattern ESCAPE = Pattern.compile("\\\\(.)", Pattern.DOTALL);

    /** Shorter indexes sort first, so that element 2 comes before element 10. */
    private static final Comparator<Step> STEP_ORDER = Comparator.<Step>comparingInt(
                    step -> step.isElement() ? step.name().length() : 0)
            .thenComparing(Step::name);

    private ViolationPaths() {}

    public static List<Step> parse(String path) {
        return STEP.matcher(path)
                .results()
                .map(step -> step.group(1) == null
                        ? new Step(step.group(), false)
                        : new Step(ESCAPE.matcher(step.group(1)).replaceAll("$1"), true))
                .toList();
    }

    public static String element(Object key) {
        return "[" + key.toString().replace("\\", "\\\\").replace("]", "\\]") + "]";
    }

    /** Returns a copy of the violation with another path. */
    public static Violation at(String path, Violation violation) {
        return new Violation(path, violation.code(), violation.message());
    }

    static String join(String parent, String child) {
        return parent.isEmpty() || child.isEmpty() || child.startsWith("[") ? parent + child : parent + "." + child;
    }

    /** Sorts by path, code and message, because Bean Validation reports violations in no fixed order. */
    public static List<Violation> sorted(Stream<Violation> violations) {
        record Keyed(List<Step> steps, Violation violation) {}
        return violations
                .map(violation -> new Keyed(parse(violation.path()), violation))
                .sorted(Comparator.comparing(Keyed::steps, ViolationPaths::compare)
                        .thenComparing(keyed -> keyed.violation().code())
                        .thenComparing(keyed -> keyed.violation().message()))
                .map(Keyed::violation)
                .toList();
    }

    private static int compare(List<Step> left, List<Step> right) {
        return Arrays.compare(left.toArray(Step[]::new), right.toArray(Step[]::new), STEP_ORDER);
    }
}
