package dev.risky.spring.actuate;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElseGet;

import dev.risky.spring.report.Fault;
import dev.risky.spring.report.FaultListener;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.actuate.endpoint.OperationResponseBody;
import org.springframework.util.StringUtils;

/**
 * Keeps the latest faults in groups, for the endpoint. When the ids reach their limit, the group that has the most loses
 * its oldest, so a storm of one fault cannot push out a rare one.
 */
final class FaultStore implements FaultListener {

    static final int MOST_GROUPS = 500;
    static final int MOST_IDS = 20_000;

    private static final int MOST_ROUTES = 20;
    private static final int IDS_SHOWN = 5;
    private static final int LONGEST_CODE = 100;

    /** Describes the faults that have one origin, code and exception class. */
    record GroupReport(
            String origin,
            String code,
            int status,
            @Nullable String exceptionClass,
            List<String> routes,
            long count,
            String firstSeen,
            String lastSeen,
            List<String> latestIds) {}

    /** Describes one fault. */
    record FaultReport(
            String errorId,
            String time,
            String origin,
            String code,
            int status,
            @Nullable String exceptionClass,
            @Nullable String route)
            implements OperationResponseBody {}

    private record Key(String origin, String code, @Nullable String exceptionClass) {

        static Key of(Fault fault) {
            return new Key(fault.origin(), StringUtils.truncate(fault.code(), LONGEST_CODE), fault.exceptionClass());
        }
    }

    private static final class Occurrence {
        final String errorId;
        final long millis;

        @Nullable
        String route;

        Occurrence(String errorId, long millis) {
            this.errorId = errorId;
            this.millis = millis;
        }
    }

    private static final class Group {
        final Key key;
        final int status;
        final long firstMillis;
        final Set<String> routes = new TreeSet<>();

        /** The newest comes first. Unlike an array, a linked list gives its memory back after a storm. */
        @SuppressWarnings("JdkObsolete")
        final Deque<Occurrence> latest = new LinkedList<>();

        long count;

        Group(Key key, int status, long firstMillis) {
            this.key = key;
            this.status = status;
            this.firstMillis = firstMillis;
        }

        void setRoute(Occurrence occurrence, @Nullable String route) {
            occurrence.route = route;
            if (route != null && routes.size() < MOST_ROUTES) {
                routes.add(route);
            }
        }
    }

    /** The group that was seen longest ago comes first. */
    private final Map<Key, Group> groups = new LinkedHashMap<>();

    private int ids;

    @Override
    public synchronized void onFault(Fault fault) {
        long now = System.currentTimeMillis();
        Key key = Key.of(fault);
        Group group = requireNonNullElseGet(groups.remove(key), () -> new Group(key, fault.status(), now));
        groups.put(group.key, group);
        group.count++;
        group.latest.addFirst(new Occurrence(fault.errorId(), now));
        group.setRoute(group.latest.getFirst(), fault.route());
        ids++;
        if (groups.size() > MOST_GROUPS) {
            ids -= requireNonNull(groups.remove(groups.keySet().iterator().next()))
                    .latest
                    .size();
        }
        if (ids > MOST_IDS) {
            Collections.max(groups.values(), Comparator.comparingInt(each -> each.latest.size()))
                    .latest
                    .removeLast();
            ids--;
        }
    }

    @Override
    public synchronized void onRoute(Fault fault, String route) {
        Group group = groups.get(Key.of(fault));
        if (group != null) {
            occurrenceIn(group, fault.errorId()).ifPresent(occurrence -> group.setRoute(occurrence, route));
        }
    }

    /** Returns the groups, with the one that was seen last first. */
    synchronized List<GroupReport> groups() {
        return newestFirst().stream()
                .map(group -> new GroupReport(
                        group.key.origin(),
                        group.key.code(),
                        group.status,
                        group.key.exceptionClass(),
                        List.copyOf(group.routes),
                        group.count,
                        time(group.firstMillis),
                        time(group.latest.getFirst().millis),
                        group.latest.stream()
                                .limit(IDS_SHOWN)
                                .map(occurrence -> occurrence.errorId)
                                .toList()))
                .toList();
    }

    /** Finds a fault. Under tracing, all faults of one trace share their id, and the last of them is found. */
    synchronized Optional<FaultReport> find(String errorId) {
        return newestFirst().stream()
                .flatMap(group -> occurrenceIn(group, errorId).stream().map(found -> Map.entry(group, found)))
                .max(Comparator.comparingLong(entry -> entry.getValue().millis))
                .map(entry -> report(entry.getKey(), entry.getValue()));
    }

    private static FaultReport report(Group group, Occurrence found) {
        Key key = group.key;
        return new FaultReport(
                found.errorId,
                time(found.millis),
                key.origin(),
                key.code(),
                group.status,
                key.exceptionClass(),
                found.route);
    }

    private List<Group> newestFirst() {
        List<Group> all = new ArrayList<>(groups.values());
        Collections.reverse(all);
        return all;
    }

    private static Optional<Occurrence> occurrenceIn(Group group, String errorId) {
        return group.latest.stream()
                .filter(occurrence -> occurrence.errorId.equals(errorId))
                .findFirst();
    }

    private static String time(long millis) {
        return Instant.ofEpochMilli(millis).toString();
    }
}
