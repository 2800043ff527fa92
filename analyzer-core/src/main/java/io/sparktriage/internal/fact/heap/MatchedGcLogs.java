package io.sparktriage.internal.fact.heap;

import io.sparktriage.gc.report.GcReport;
import io.sparktriage.gc.report.GcRun;
import io.sparktriage.gc.report.Stretch;
import io.sparktriage.internal.fact.Facts;
import io.sparktriage.internal.fact.settings.Role;
import io.sparktriage.internal.model.Application;
import io.sparktriage.internal.model.Executor;
import io.sparktriage.internal.model.Stage;
import io.sparktriage.internal.model.TaskTable;
import io.sparktriage.internal.model.failure.Fault;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The GC logs of one analysis, joined to the application. */
public final class MatchedGcLogs {
    private final Facts facts;
    private final List<Jvm> all;
    private final List<UnmatchedLog> unmatched = new ArrayList<>();
    private final Map<String, Jvm> byId = new HashMap<>();

    private MatchedGcLogs(Facts facts) {
        this.facts = facts;
        all = facts.gcReport()
                .map(GcReport::runs)
                .map(runs -> new JvmMatcher(facts, unmatched).match(runs))
                .orElse(List.of());
        for (Jvm jvm : all) {
            Executor executor = jvm.executor();
            if (executor != null || jvm.role() == Role.DRIVER) {
                byId.put(executor != null ? executor.id() : Executor.DRIVER, jvm);
            }
        }
    }

    public static MatchedGcLogs of(Facts facts) {
        return facts.derived(MatchedGcLogs.class, MatchedGcLogs::new);
    }

    /** Returns whether a run's container shows it to be of an earlier or a later attempt. */
    public static boolean isOfAnotherAttempt(GcRun run, Application application) {
        LogName name = LogName.of(run);
        String attempt = application.attemptId();
        return name.attempt() > 0
                && attempt != null
                && !attempt.equals(Integer.toString(name.attempt()))
                && application.executors().stream()
                        .noneMatch(executor -> executor.containerId().equals(name.containerId()));
    }

    /** Returns the JVMs that belong to the application or may do so. */
    public List<Jvm> all() {
        return all;
    }

    /** Returns the JVM of an executor id, or of {@code driver}, if its GC log was given. */
    public Optional<Jvm> find(String id) {
        return Optional.ofNullable(byId.get(id));
    }

    /** Returns the logs that could not be given to one JVM. */
    public List<UnmatchedLog> unmatched() {
        return unmatched;
    }

    /** Returns the stages that ran on a JVM during a stretch of its log, longest first. For the driver, any stage. */
    public List<Stage> stagesDuring(Jvm jvm, Stretch stretch) {
        return Double.isNaN(jvm.originMs())
                ? List.of()
                : stagesBetween(
                        jvm,
                        Math.round(jvm.originMs() + stretch.startMs()),
                        Math.round(jvm.originMs() + stretch.endMs()));
    }

    /** Returns whether a JVM was lost while the application still needed it. */
    public boolean died(Jvm jvm) {
        Executor executor = jvm.executor();
        if (executor == null || !executor.removed()) {
            return jvm.run().endsInPause() && jvm.ranOutOfHeap();
        }
        return jvm.ranOutOfHeap()
                || executor.removalReasons().stream()
                        .anyMatch(reason -> reason.fault() != Fault.RELEASED && reason.fault() != Fault.DECOMMISSIONED);
    }

    /** Returns the stages that ran on a JVM between two times of the application, longest first. */
    public List<Stage> stagesBetween(Jvm jvm, long fromMs, long toMs) {
        Executor executor = jvm.executor();
        int wanted = executor == null ? -1 : facts.application().executors().indexOf(executor);
        Map<Stage, Long> overlaps = new LinkedHashMap<>();
        for (Stage stage : facts.stages()) {
            if (stage.endTime() < fromMs || stage.startTime() > toMs) {
                continue;
            }
            TaskTable tasks = stage.tasks();
            for (int row = 0; row < tasks.size(); row++) {
                long overlap = Math.min(toMs, tasks.finishTime(row)) - Math.max(fromMs, tasks.launchTime(row));
                if (overlap > 0 && (wanted < 0 || tasks.executor(row) == wanted)) {
                    overlaps.merge(stage, overlap, Long::sum);
                }
            }
        }
        // A stage that only touches the stretch may be there through clock skew between the hosts.
        long least = overlaps.values().stream().mapToLong(Long::longValue).max().orElse(0) / 10;
        return overlaps.entrySet().stream()
                .filter(entry -> entry.getValue() >= least)
                .sorted(Map.Entry.<Stage, Long>comparingByValue().reversed())
                .map(Map.Entry::getKey)
                .toList();
    }
}
