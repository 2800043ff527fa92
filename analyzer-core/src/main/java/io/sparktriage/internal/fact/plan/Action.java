package io.sparktriage.internal.fact.plan;

import io.sparktriage.internal.fact.Facts;
import io.sparktriage.internal.model.Application;
import io.sparktriage.internal.model.CallSite;
import io.sparktriage.internal.model.Query;
import io.sparktriage.internal.model.Stage;
import io.sparktriage.internal.model.SummedActions.Weight;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * One thing that the driver asked for: a query with those nested in it, or a job outside any query.
 *
 * @param query null for a job
 * @param jobId -1 for a query
 * @param name the query's description, or the call site of the job's last stage
 * @param stages the attempts that ran for it
 */
public record Action(
        @Nullable Query query,
        int jobId,
        String name,
        @Nullable String userCode,
        long startTime,
        long endTime,
        List<Stage> stages) {
    private record All(List<Action> actions) {}

    /** Returns an application's actions, by their start. */
    public static List<Action> all(Facts facts) {
        return facts.derived(All.class, Action::find).actions();
    }

    public long durationMs() {
        return endTime - startTime;
    }

    /** Returns how much it stands for, in a log whose repetitions were summed up. */
    public Weight weight() {
        return stages.isEmpty() ? Weight.ONE : stages.get(0).weight();
    }

    /** Returns how many actions these stand for. */
    public static long count(List<Action> actions) {
        return Math.round(
                actions.stream().mapToDouble(action -> action.weight().count()).sum());
    }

    /** Returns where the driver's code asked for it, as exactly as the log tells. */
    public String site() {
        return userCode != null ? userCode : name;
    }

    /** Returns the method that the driver called, such as {@code toPandas}; empty if the name is a description. */
    public String call() {
        return CallSite.method(name);
    }

    public boolean inStream() {
        return stages.stream().anyMatch(Stage::streaming);
    }

    private static All find(Facts facts) {
        Application application = facts.application();
        Map<Long, Query> queries = new HashMap<>();
        application.queries().forEach(query -> queries.put(query.id(), query));
        Map<Long, List<Stage>> ofQueries = new HashMap<>();
        Map<Integer, List<Stage>> ofJobs = new TreeMap<>();
        for (Stage stage : facts.stages()) {
            Query query = stage.query();
            if (query == null) {
                ofJobs.computeIfAbsent(stage.jobId() < 0 ? -1 - stage.id() : stage.jobId(), id -> new ArrayList<>(1))
                        .add(stage);
            } else {
                ofQueries
                        .computeIfAbsent(
                                queries.getOrDefault(query.rootId(), query).id(), id -> new ArrayList<>(2))
                        .add(stage);
            }
        }
        List<Action> actions = new ArrayList<>();
        for (Query query : application.queries()) {
            List<Stage> stages = ofQueries.getOrDefault(query.id(), List.of());
            if (!stages.isEmpty() || query.rootId() == query.id() || !queries.containsKey(query.rootId())) {
                long start = stages.stream().mapToLong(Stage::startTime).reduce(query.startTime(), Math::min);
                // A query whose end was dropped would otherwise cover all that came after it.
                long end = query.ended() || !application.ended()
                        ? query.endTime()
                        : stages.stream().mapToLong(Stage::endTime).max().orElse(query.startTime());
                actions.add(new Action(query, -1, query.description(), query.userCode(), start, end, stages));
            }
        }
        ofJobs.forEach((id, stages) -> {
            Stage last = stages.get(stages.size() - 1);
            actions.add(new Action(
                    null,
                    Math.max(-1, id),
                    last.summary().name(),
                    last.userCode(),
                    stages.stream().mapToLong(Stage::startTime).min().orElse(0),
                    stages.stream().mapToLong(Stage::endTime).max().orElse(0),
                    stages));
        });
        actions.sort(Comparator.comparingLong(Action::startTime));
        return new All(actions);
    }
}
