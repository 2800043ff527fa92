package io.sparktriage.internal.fact.driver;

import io.sparktriage.internal.fact.Facts;
import io.sparktriage.internal.fact.plan.Action;
import io.sparktriage.internal.fact.timeline.Span;
import io.sparktriage.internal.model.Application;
import io.sparktriage.internal.model.CallSite;
import io.sparktriage.internal.model.Query;
import io.sparktriage.internal.model.Stage;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The stretches in which the driver worked alone next to a query with a huge plan. The log does not time planning, so this
 * is an inference.
 */
public final class PlanningGaps {
    /** What any query takes to plan, compile and commit. */
    public static final long ORDINARY_MS = 1_000;

    /** What a session takes to start and to plan its first query, whatever the plan. */
    private static final long START_UP_MS = 10_000;
    /** A gap of this length is plausible for any plan that counts as huge, on a cold or a busy driver. */
    private static final long ALWAYS_PLAUSIBLE_MS = 5_000;
    /** In a shell, a pause of some seconds is more likely its user typing, so a gap must be this many times longer. */
    private static final int SHELL_FACTOR = 6;

    private static final Set<String> SHOWING_CALLS = Set.of("show", "showString");

    /** An action with a huge plan, and the driver-only stretches next to it. */
    public record Planned(Action action, Query query, List<Span> spans) {
        public long driverMs() {
            return spans.stream().mapToLong(Span::length).sum();
        }
    }

    private final double hugeOperators;
    private final double hugeColumns;
    private final List<List<Planned>> bySite;

    /** Takes the operators or the computed columns from which a plan is huge, and the least time that one line must lose. */
    public PlanningGaps(Facts facts, double hugeOperators, double hugeColumns, double leastMs) {
        this.hugeOperators = hugeOperators;
        this.hugeColumns = hugeColumns;
        double least = leastMs * (InteractiveSessions.isOne(facts) ? SHELL_FACTOR : 1);
        bySite = find(facts).stream().filter(site -> excessMs(site) >= least).toList();
    }

    /** Returns the slowly planned actions of each call site, in their order. */
    public List<List<Planned>> bySite() {
        return bySite;
    }

    /** Returns how much longer the driver worked alone than it would have for ordinary plans. */
    public static long excessMs(List<Planned> site) {
        return site.stream()
                .mapToLong(planned -> planned.driverMs() - ORDINARY_MS)
                .sum();
    }

    /** Returns how much of a period went into planning. */
    public long timeWithin(Span span) {
        return all().flatMap(planned -> planned.spans().stream())
                .mapToLong(span::overlap)
                .sum();
    }

    /** Returns whether a stage has its many tasks from the branches of a huge plan. */
    public boolean explainsTasksOf(Stage stage) {
        return all().anyMatch(planned -> planned.action().stages().contains(stage))
                && stage.plan().operators().size() >= hugeOperators;
    }

    /** Returns whether a query's plan is huge by its computed columns. */
    public boolean isWide(Query query) {
        return columns(query) >= hugeColumns;
    }

    private Stream<Planned> all() {
        return bySite.stream().flatMap(List::stream);
    }

    private Collection<List<Planned>> find(Facts facts) {
        Application application = facts.application();
        Map<Long, Query> largestByRoot = new HashMap<>();
        for (Query query : application.queries()) {
            if (size(query) >= 1 && !application.partial()) {
                largestByRoot.merge(query.rootId(), query, (one, other) -> size(one) >= size(other) ? one : other);
            }
        }
        Map<String, List<Planned>> sites = new LinkedHashMap<>();
        long freeFrom = application.startTime() + START_UP_MS;
        boolean first = true;
        for (Action action : largestByRoot.isEmpty() ? List.<Action>of() : Action.all(facts)) {
            Query root = action.query();
            Query query = root == null || action.inStream() ? null : largestByRoot.get(root.id());
            if (query != null) {
                Planned planned = new Planned(action, query, driverSpans(facts, action, query, freeFrom));
                if (planned.driverMs() > ORDINARY_MS) {
                    sites.computeIfAbsent(action.site(), site -> new ArrayList<>())
                            .add(planned);
                }
            }
            freeFrom = first ? action.endTime() : Math.max(freeFrom, action.endTime());
            first = false;
        }
        return sites.values();
    }

    /** Returns the time with no stage from the last action's end to this one's last stage. What follows that is a commit. */
    private static List<Span> driverSpans(Facts facts, Action action, Query query, long freeFrom) {
        long until = action.stages().stream().mapToLong(Stage::startTime).max().orElse(action.startTime());
        // Each withColumn or union adds about two operators, and has the analyzer go over all the steps before it. 700
        // of
        // them took 0.1 ms for each pair of steps, so a gap of over 1 ms for each pair has another cause.
        double steps = Math.max(columns(query), query.planOperators() / 2.0);
        double plausibleMs = ALWAYS_PLAUSIBLE_MS + steps * steps;
        return facts.timeline().stages().spans(false, Math.min(freeFrom, until), until).stream()
                .filter(span -> span.length() <= plausibleMs)
                .toList();
    }

    /** Returns 1 for a plan that is just huge. */
    private double size(Query query) {
        return Math.max(query.planOperators() / hugeOperators, columns(query) / hugeColumns);
    }

    /** show() casts every column to a string, but in one step, which is cheap. */
    private static int columns(Query query) {
        return SHOWING_CALLS.contains(CallSite.method(query.description())) ? 0 : query.planComputedColumns();
    }
}
