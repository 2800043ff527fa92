package io.sparktriage.internal.fact.driver;

import io.sparktriage.internal.fact.Facts;
import io.sparktriage.internal.fact.plan.Action;
import io.sparktriage.internal.fact.task.Distribution;
import io.sparktriage.internal.fact.timeline.Span;
import io.sparktriage.internal.model.PlanNode;
import io.sparktriage.internal.model.Query;
import io.sparktriage.internal.model.Stage;
import io.sparktriage.internal.model.StagePlan;
import io.sparktriage.internal.model.operator.OperatorKind;
import io.sparktriage.rule.TaskMetric;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.ToLongFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Small actions of the same shape that the driver's code asked for again and again, one after another.
 *
 * @param actions by their start; a round may have several
 * @param rounds how often the commonest of them ran
 * @param spans for each action, its own time with the driver's pause before it
 */
public record Loop(List<Action> actions, int rounds, List<Span> spans) {
    /** A call site such as {@code treeAggregate at RDDLossFunction.scala:61}. */
    private static final Pattern SCALA_CALL = Pattern.compile("\\S+ at (\\w+\\.scala:\\d+)");

    /** Files of Spark's that stand in the call site of an action of the user's. */
    private static final Pattern ENTRY_POINT = Pattern.compile("(PythonRDD|SparkHadoopWriter)\\.scala.*");

    /** Methods that run many jobs of their own. The Python package names all those jobs after the user's one call. */
    private static final Set<String> ITERATING_CALLS = Set.of("fit", "vacuum", "executeCompaction", "executeZOrderBy");

    /** The driver's pause before an action counts as the loop's time up to this, or up to twice the action's own time if that is more. */
    private static final long PAUSE_MS = 1_000;
    /** A task that does nothing takes about this long, so that much of each task does not count as work. */
    private static final long TASK_SET_UP_MS = 50;

    /** Finds the loops of at least so many rounds whose median action is no longer than some time. */
    static List<Loop> find(Facts facts, int leastRounds, long mostActionMs) {
        List<Action> all = Action.all(facts);
        Map<String, List<Action>> bySite = new LinkedHashMap<>();
        Map<String, String> scalaPlaces = new HashMap<>();
        IdentityHashMap<Action, Long> pauses = new IdentityHashMap<>();
        long busyUntil = all.isEmpty() ? 0 : all.get(0).startTime();
        for (Action action : all) {
            pauses.put(action, action.startTime() - busyUntil);
            busyUntil = Math.max(busyUntil, action.endTime());
            if (!action.stages().isEmpty() && !action.inStream() && !inLibrary(action, scalaPlaces)) {
                bySite.computeIfAbsent(action.site(), site -> new ArrayList<>()).add(action);
            }
        }
        List<List<Action>> series = new ArrayList<>();
        for (List<Action> ofSite : bySite.values()) {
            if (ofSite.size() >= leastRounds) {
                ofSite.stream()
                        .collect(Collectors.groupingBy(Loop::shape, LinkedHashMap::new, Collectors.toList()))
                        .values()
                        .stream()
                        .filter(same -> same.size() >= leastRounds && isLoop(same, pauses, mostActionMs))
                        .forEach(series::add);
            }
        }
        series.sort(Comparator.comparingLong(same -> same.get(0).startTime()));
        return merged(series, pauses);
    }

    public Stream<Stage> stages() {
        return actions.stream().flatMap(action -> action.stages().stream());
    }

    /** Returns the share of the slots' time in which tasks ran. */
    public double busyShare(Facts facts) {
        return share(facts, stage -> stage.summary().executorRunTime());
    }

    /** Returns the share of the slots' time that one job would need too: the tasks' work, and their wait for the longest. */
    public double neededShare(Facts facts) {
        return share(facts, stage -> {
            long count = stage.tasks().size();
            long longestMs = stage.tasks().max(TaskMetric.RUN_MS);
            long sideBySide = Math.min(count, facts.timeline().slots().at(stage.startTime()));
            long workMs = stage.summary().executorRunTime() - TASK_SET_UP_MS * count;
            return Math.max(0, Math.max(workMs, (longestMs - TASK_SET_UP_MS) * sideBySide));
        });
    }

    private double share(Facts facts, ToLongFunction<Stage> slotMs) {
        long heldMs = total(span -> facts.timeline().slots().integral(span.from(), span.to()));
        long usedMs = stages().mapToLong(stage -> stage.weight().scale(slotMs.applyAsLong(stage)))
                .sum();
        return Math.min(1, (double) usedMs / (double) Math.max(1, heldMs));
    }

    public long durationMs() {
        long firstToLast = spans.stream().mapToLong(Span::to).max().orElseThrow()
                - spans.get(0).from();
        return Math.min(firstToLast, total(Span::length));
    }

    /** Returns the sum of a time that each action's span gives, over all the actions that those stand for. */
    public long total(ToLongFunction<Span> milliseconds) {
        long total = 0;
        for (int index = 0; index < actions.size(); index++) {
            total += actions.get(index).weight().scale(milliseconds.applyAsLong(spans.get(index)));
        }
        return total;
    }

    public long medianActionMs() {
        return median(actions, Action::durationMs);
    }

    /** Merges series that overlap in time, since one round of a loop may run several different actions. */
    private static List<Loop> merged(List<List<Action>> series, IdentityHashMap<Action, Long> pauses) {
        List<Loop> loops = new ArrayList<>();
        for (int first = 0, next; first < series.size(); first = next) {
            List<Action> actions = new ArrayList<>();
            int rounds = 0;
            long end = Long.MAX_VALUE;
            for (next = first; next < series.size() && series.get(next).get(0).startTime() < end; next++) {
                List<Action> same = series.get(next);
                long last = same.get(same.size() - 1).endTime();
                end = next == first ? last : Math.max(end, last);
                rounds = Math.max(rounds, Math.toIntExact(Action.count(same)));
                actions.addAll(same);
            }
            actions.sort(Comparator.comparingLong(Action::startTime));
            List<Span> spans = new ArrayList<>();
            for (Action action : actions) {
                // A negative pause is time in which an earlier action still ran.
                long pause = Math.min(pauses.getOrDefault(action, 0L), Math.max(PAUSE_MS, 2 * action.durationMs()));
                spans.add(new Span(Math.min(action.endTime(), action.startTime() - pause), action.endTime()));
            }
            loops.add(new Loop(actions, rounds, spans));
        }
        return loops;
    }

    /**
     * Returns whether one thread ran the actions back to back. A thread pool, a person and a timer also repeat actions, but folding
     * those into one would not end the application sooner.
     */
    private static boolean isLoop(List<Action> same, IdentityHashMap<Action, Long> pauses, long mostActionMs) {
        long medianMs = median(same, Action::durationMs);
        // An overlap that is small beside an action, or within the rounding of the times, does not show a second
        // thread.
        long toleranceMs = medianMs / 10 + 2;
        long overlapping = same.stream()
                .filter(action -> pauses.getOrDefault(action, 0L) < -toleranceMs)
                .count();
        long pauseMs = median(same, action -> pauses.getOrDefault(action, 0L));
        // A thread pool overlaps nearly all its actions, so a fifth leaves room for a broadcast or a late event.
        return medianMs <= mostActionMs
                && overlapping * 5 <= same.size()
                && pauseMs <= Math.max(PAUSE_MS, 2 * medianMs)
                && !(pauseMs >= PAUSE_MS / 4 && keepsTime(same));
    }

    /** Returns whether eight in ten of the intervals between the starts are within 1% of their median, as with a timer. */
    private static boolean keepsTime(List<Action> same) {
        long[] periods = new long[same.size() - 1];
        Arrays.setAll(
                periods,
                index -> same.get(index + 1).startTime() - same.get(index).startTime());
        long period = Distribution.median(periods);
        return Arrays.stream(periods)
                                .filter(each -> Math.abs(each - period) * 100 <= period)
                                .count()
                        * 10
                >= periods.length * 8L;
    }

    /** A library's iterations, as in MLlib, are not the user's to fold. */
    private static boolean inLibrary(Action action, Map<String, String> scalaPlaces) {
        String place = scalaPlaces.computeIfAbsent(action.name(), Loop::scalaPlace);
        return place.isEmpty() ? ITERATING_CALLS.contains(action.call()) : !place.equals(action.userCode());
    }

    private static String scalaPlace(String callSite) {
        Matcher call = SCALA_CALL.matcher(callSite);
        return call.matches() && !ENTRY_POINT.matcher(call.group(1)).matches() ? call.group(1) : "";
    }

    /** Tells apart the different queries that one line of a harness or a helper runs. */
    private static String shape(Action action) {
        Set<String> steps = new TreeSet<>();
        for (Stage stage : action.stages()) {
            StagePlan plan = stage.plan();
            plan.inputs()
                    .forEach(input ->
                            steps.add(String.valueOf(input.operator().keys().size())));
            for (PlanNode node : plan.operators()) {
                steps.add(family(node.kind()));
            }
        }
        steps.remove("");
        Query query = action.query();
        return query == null ? action.name() + action.stages().size() : steps + " " + query.planOperators();
    }

    /** Returns one word for all the ways in which the planner may run a step; nothing for a step that tells no two queries apart. */
    private static String family(OperatorKind kind) {
        if (kind.isJoin()) {
            return "join";
        }
        return switch (kind) {
            case HASH_AGGREGATE, OTHER_AGGREGATE -> "aggregate";
            case SCAN, CACHE_SCAN -> "scan";
            case WINDOW, WINDOW_GROUP_LIMIT -> "window";
            case UNION -> "union";
            default -> "";
        };
    }

    private static long median(List<Action> actions, ToLongFunction<Action> value) {
        return Distribution.median(actions.stream().mapToLong(value).toArray());
    }
}
