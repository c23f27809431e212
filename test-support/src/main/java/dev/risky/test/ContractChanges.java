package dev.risky.test;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.stream.Stream;

/**
 * Describes how an application's errors differ from those in its contract file.
 *
 * @param variantsByCode the Java name behind each current code
 */
record ContractChanges(
        SortedMap<Fact, String> locked, SortedMap<Fact, String> current, Map<String, String> variantsByCode) {

    /**
     * Names one thing that a client can see.
     *
     * @param subject {@code status}, or a header or a member with its name
     */
    record Fact(String route, String code, String subject) {

        static final String STATUS = "status";
        static final String MEMBER = "member ";

        /** Keeps the methods of one path together, and puts each error's status first. */
        static final Comparator<Fact> ORDER = Comparator.comparing(
                        (Fact fact) -> fact.route.substring(fact.route.indexOf(' ') + 1))
                .thenComparing(Fact::route)
                .thenComparing(Fact::code)
                .thenComparing(fact -> !fact.isStatus())
                .thenComparing(Fact::subject);

        static Fact parse(String text) {
            String[] parts = text.split(" \\| ", 3);
            return new Fact(parts[0], parts[1], parts[2]);
        }

        String text() {
            return route + " | " + code + " | " + subject;
        }

        boolean isStatus() {
            return subject.equals(STATUS);
        }

        Fact status() {
            return new Fact(route, code, STATUS);
        }
    }

    List<String> describe() {
        List<String> changes = new ArrayList<>();
        onlyIn(locked, current)
                .forEach(gone -> changes.add("BREAKS CLIENTS: " + gone.text() + ": was " + locked.get(gone)
                        + ", and is gone." + renameOf(gone)));
        locked.forEach((fact, before) -> {
            if (!before.equals(current.getOrDefault(fact, before))) {
                changes.add("BREAKS CLIENTS: " + fact.text() + ": was " + before + ", and is now " + current.get(fact)
                        + ".");
            }
        });
        onlyIn(current, locked)
                .forEach(added ->
                        changes.add("Only adds: " + added.text() + ": is new, as " + current.get(added) + "."));
        return changes;
    }

    /** An error that comes or goes as a whole is named once, by its status. */
    private static Stream<Fact> onlyIn(Map<Fact, String> facts, Map<Fact, String> others) {
        return facts.keySet().stream()
                .filter(fact -> !others.containsKey(fact) && (fact.isStatus() || others.containsKey(fact.status())));
    }

    /** Takes a new error with the same status, or a new member with the same type, for a rename of the one that is gone. */
    private String renameOf(Fact gone) {
        Stream<Fact> alike = onlyIn(current, locked)
                .filter(added ->
                        added.route().equals(gone.route()) && Objects.equals(current.get(added), locked.get(gone)));
        if (gone.isStatus()) {
            return alike.filter(Fact::isStatus)
                    .min(Comparator.comparing(
                            added -> !subjectsOf(added, current).equals(subjectsOf(gone, locked))))
                    .map(added -> " If it was renamed to " + added.code() + ", keep the old code on "
                            + variantsByCode.get(added.code()) + " with @Problem(code = \"" + gone.code() + "\").")
                    .orElse("");
        }
        return alike.filter(added -> added.code().equals(gone.code())
                        && added.subject().startsWith(Fact.MEMBER)
                        && gone.subject().startsWith(Fact.MEMBER))
                .findFirst()
                .map(added -> " If it was renamed to " + nameOf(added) + ", keep the old name with @JsonProperty(\""
                        + nameOf(gone) + "\").")
                .orElse("");
    }

    private static List<String> subjectsOf(Fact status, Map<Fact, String> facts) {
        return facts.keySet().stream()
                .filter(fact -> fact.status().equals(status))
                .map(Fact::subject)
                .toList();
    }

    private static String nameOf(Fact member) {
        return member.subject().replaceFirst("^member (.*\\.)?", "");
    }
}
