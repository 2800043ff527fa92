package io.sparktriage.internal.report;

import io.sparktriage.internal.fact.Facts;
import io.sparktriage.internal.fact.plan.Action;
import io.sparktriage.internal.fact.task.StageShares;
import io.sparktriage.internal.model.Query;
import io.sparktriage.internal.model.Stage;
import io.sparktriage.internal.rule.stage.PlanLabels;
import io.sparktriage.internal.text.Units;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/** Names the queries, jobs and streams whose tasks took most of the wall time. What one line repeats is one entry. */
final class CostliestWork {
    private static final int MOST_STAGES = 3;
    private static final int MOST_SINGLED_OUT = 3;

    private static final int MOST_LABELLED = 200;

    /** In a long loop, a round that took less of the whole than this is only a slow round, and gets no line of its own. */
    private static final double LEAST_SHARE_OF_GROUP = 1.0 / 12;

    private final Facts facts;
    private final StageShares shares;

    /** Actions, the costliest first. */
    private record Group(List<Action> actions, long milliseconds) {}

    /** What the actions of one loop, or the batches of one stream, have in common. */
    private static String origin(Action action) {
        String stream = action.stages().get(0).streamId();
        if (stream != null) {
            return stream;
        }
        // The statements of a loop differ only in their values, which come late in the text.
        return (action.query() == null ? "job " : "query ") + Units.shorten(action.name(), 40) + action.userCode();
    }

    CostliestWork(Facts facts) {
        this.facts = facts;
        this.shares = StageShares.of(facts);
    }

    /** Returns the costliest, and after it those that took at least some time. */
    List<TimeUse> entries(int most, long leastMs) {
        Map<String, List<Action>> alike = new LinkedHashMap<>();
        for (Action action : Action.all(facts)) {
            if (!action.stages().isEmpty()) {
                alike.computeIfAbsent(origin(action), unused -> new ArrayList<>())
                        .add(action);
            }
        }
        List<Group> groups = new ArrayList<>();
        alike.values().forEach(actions -> split(actions, leastMs, groups));
        groups.sort(Comparator.comparingLong(group -> -group.milliseconds()));
        List<TimeUse> entries = new ArrayList<>();
        long otherMs = 0;
        long others = 0;
        for (Group group : groups) {
            if (entries.size() < most && group.milliseconds() >= (entries.isEmpty() ? 1 : leastMs)) {
                entries.add(entry(group));
            } else {
                otherMs += group.milliseconds();
                others += Action.count(group.actions());
            }
        }
        if (otherMs >= 3 * leastMs) {
            entries.add(new TimeUse(
                    otherMs,
                    others == 1 ? "1 other query or job" : Units.count(others) + " other queries and jobs",
                    TimeUse.Kind.JOBS));
        }
        return entries;
    }

    /** One line of a helper or a harness can start very different queries, so those that stand out get their own entry. */
    private void split(List<Action> actions, long leastMs, List<Group> groups) {
        List<Group> each = new ArrayList<>();
        actions.forEach(action -> each.add(new Group(List.of(action), shares.of(action.stages()))));
        each.sort(Comparator.comparingLong(group -> -group.milliseconds()));
        long totalMs = each.stream()
                .mapToLong(one -> one.actions().get(0).weight().scale(one.milliseconds()))
                .sum();
        long medianMs = each.get(each.size() / 2).milliseconds();
        boolean few = each.size() <= MOST_SINGLED_OUT;
        boolean differ =
                actions.stream().mapToInt(CostliestWork::size).distinct().count() > 1;
        int singledOut = 0;
        while (singledOut < Math.min(MOST_SINGLED_OUT, each.size())
                && !actions.get(0).inStream()) {
            long ms = each.get(singledOut).milliseconds();
            boolean standsOut = differ && ms >= 2 * medianMs && (double) ms >= LEAST_SHARE_OF_GROUP * (double) totalMs;
            if (ms < leastMs || !(few || standsOut)) {
                break;
            }
            groups.add(each.get(singledOut++));
            totalMs -= ms;
        }
        if (singledOut < each.size()) {
            groups.add(new Group(
                    each.stream()
                            .skip(singledOut)
                            .map(group -> group.actions().get(0))
                            .toList(),
                    totalMs));
        }
    }

    /** Two actions of different sizes do different work, even if one line started both. */
    private static int size(Action action) {
        Query query = action.query();
        return query == null ? action.stages().size() : query.planOperators();
    }

    private TimeUse entry(Group group) {
        Action lead = group.actions().get(0);
        Query query = lead.query();
        if (group.actions().size() == 1 && !lead.inStream()) {
            return new TimeUse(
                    group.milliseconds(),
                    ActionNames.of(facts, lead) + ": " + stages(lead),
                    query == null ? TimeUse.Kind.JOBS : TimeUse.Kind.QUERY,
                    query == null ? -1 : query.id());
        }
        String many = lead.inStream()
                ? "the batches of " + stream(lead.stages().get(0)) + ActionNames.place(lead.userCode())
                : Units.count(Action.count(group.actions()))
                        + (query == null ? " jobs" : " queries")
                        + ActionNames.place(lead.userCode()) + ", such as " + ActionNames.withoutPlace(facts, lead);
        return new TimeUse(
                group.milliseconds(), many + common(group), query == null ? TimeUse.Kind.JOBS : TimeUse.Kind.QUERIES);
    }

    /** Names what most of a group's time went into, or else how long its costliest action took. */
    private String common(Group group) {
        List<Stage> stages = shares.costliestFirst(group.actions().stream()
                .flatMap(action -> action.stages().stream())
                .toList());
        Map<String, List<Stage>> byLabel = stages.stream()
                .limit(MOST_LABELLED)
                .collect(Collectors.groupingBy(
                        stage -> PlanLabels.work(facts, stage), LinkedHashMap::new, Collectors.toList()));
        Map.Entry<String, List<Stage>> top =
                Collections.max(byLabel.entrySet(), Comparator.comparingLong(same -> shares.of(same.getValue())));
        if (!top.getKey().isEmpty()
                && shares.of(top.getValue()) * 2
                        >= shares.of(stages.subList(0, Math.min(stages.size(), MOST_LABELLED)))) {
            return ": mostly " + top.getKey() + ", as in stage "
                    + top.getValue().get(0).id();
        }
        return ": the longest took "
                + Units.duration(shares.of(group.actions().get(0).stages()));
    }

    private String stream(Stage stage) {
        return facts.application().streamingQueries().stream()
                .filter(stream ->
                        stream.id().equals(stage.streamId()) && !stream.name().equals(stream.id()))
                .map(stream -> "stream " + Units.shorten(stream.name(), 40))
                .findFirst()
                .orElse("a stream");
    }

    /** Names the stage that took nearly all of an action's time, or else the few that took most, with their times. */
    private String stages(Action action) {
        List<Stage> stages = shares.costliestFirst(action.stages());
        long totalMs = shares.of(stages);
        if (shares.of(stages.get(0)) >= 0.8 * (double) totalMs) {
            return PlanLabels.stageWithWork(facts, stages.get(0));
        }
        StringJoiner named = new StringJoiner("; ");
        for (int rank = 0; rank < Math.min(MOST_STAGES, stages.size()); rank++) {
            Stage stage = stages.get(rank);
            if (rank == 0 || shares.of(stage) >= 0.15 * (double) totalMs) {
                named.add(PlanLabels.stageWithWork(facts, stage) + " (" + Units.duration(shares.of(stage)) + ")");
            }
        }
        return named.toString();
    }
}
