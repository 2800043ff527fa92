package io.sparktriage.internal.rule.failed.memory;

import io.sparktriage.internal.fact.settings.Key;
import io.sparktriage.internal.fact.settings.Role;
import io.sparktriage.internal.model.Executor;
import io.sparktriage.internal.model.LoggedError;
import io.sparktriage.internal.model.Stage;
import io.sparktriage.internal.model.TaskFailure;
import io.sparktriage.internal.model.TextEvidence;
import io.sparktriage.internal.model.failure.Failure;
import io.sparktriage.internal.rule.Chart;
import io.sparktriage.internal.rule.FindingBuilder;
import io.sparktriage.internal.rule.Fix;
import io.sparktriage.internal.rule.Need;
import io.sparktriage.internal.rule.failed.incident.IncidentCheck;
import io.sparktriage.internal.rule.failed.incident.IncidentContext;
import io.sparktriage.internal.text.Units;
import io.sparktriage.report.Severity;
import io.sparktriage.rule.TaskMetric;
import io.sparktriage.rule.Threshold;
import java.util.Optional;
import java.util.stream.Stream;

/** A heap ran out, in an executor or the driver. The overhead lies outside the heap and never helps. */
public final class HeapOom extends IncidentCheck {
    private static final Threshold GROWTH = new Threshold(
            "heap-oom.growth-factor", 2, "How many times larger a heap that failed a job is advised to be");
    /** The job got through, so the heap is not far short. */
    private static final double MILD_GROWTH = 1.5;
    /** A result that would take more than this is no job for a driver. */
    private static final double MOST_GROWTH = 16;

    private static final long REFUSAL_LAG_MS = 10_000;

    public HeapOom() {
        super(
                "heap-oom",
                Chart.FULL_HEAP,
                "An OutOfMemoryError for the heap, exit code 52, or exit code 143 with evidence of one; in an executor or the driver.",
                "By the operation in the trace and the plan: collect, toPandas, a broadcast, collect_list, a JDBC fetch, a window. Else a larger heap, and more partitions where they are large; fewer cores where the heap cannot grow. If one skewed partition is behind it, mend that instead. Never overhead.",
                GROWTH);
    }

    @Override
    protected FindingBuilder describe(IncidentContext failure) {
        long heap = failure.container().heap();
        String error = failure.error().type().endsWith("OutOfMemoryError")
                        && !failure.error().message().isEmpty()
                ? " (" + failure.error().message().replaceFirst(":.*", "") + ")"
                : "";
        boolean several = failure.role == Role.EXECUTOR && victims(failure) > 1;
        String who = failure.role == Role.DRIVER
                ? "the driver"
                : victims(failure) > failure.incident.removals().size() && several
                        ? Units.count(victims(failure), "executor")
                        : failure.executors();
        TextEvidence text = failure.context.application().text();
        boolean unplaced = failure.incident.onDriver()
                && text.alone()
                && !text.driverSeen()
                && failure.error().text().strip().matches("java.lang.OutOfMemoryError.*");
        FindingBuilder finding = failure.finding((unplaced ? "a JVM" : who)
                + (failure.incident.proven() ? "" : " likely") + " ran out of " + (several ? "their " : "its ")
                + IncidentContext.sized(heap, several ? "heaps" : "heap") + failure.inStage() + error);
        finding.atLeast(Severity.WARNING);
        if (unplaced) {
            return finding.fix(
                    "Pass the lines around this one, or the driver's whole log. They show whether it was the driver or an executor, and what it was doing.");
        }
        if (heap > 0) {
            finding.evidence("heapBytes", heap);
        }
        if (failure.role == Role.DRIVER) {
            finding.executor(Executor.DRIVER);
        }
        if (failure.incident.onDriver() && !failure.incident.proven()) {
            finding.detail(
                    "It could not take in a task's result, which is how a full heap shows in an event log; only its own log can prove it (--logs).");
        } else if (failure.error().chain().isEmpty()) {
            Optional.of(failure.entry().meaning(failure.circumstances()))
                    .filter(meaning -> !meaning.isEmpty())
                    .ifPresent(finding::detail);
        }
        GcLogDetail.addIfSaturated(failure, finding);
        if (SkewedPartition.orOperationExplains(failure, finding)) {
            return finding;
        }
        boolean failedJob = failure.fatal || !failure.incident.aborts().isEmpty();
        double growth = Math.max(1.1, failedJob ? failure.context.threshold(GROWTH) : MILD_GROWTH);
        boolean hasCure = finding.hasFix();
        if (failure.incident.onDriver() && !hasCure) {
            finding.fix(
                    "Bring less to the driver: write results out instead of collecting them, and broadcast only small tables.");
        }
        long results = heap > 0 && failure.role == Role.DRIVER ? resultBytes(failure) : 0;
        double growthForResults =
                results == 0 ? 0 : (double) MemoryRemedies.driverHeapFor(results, failure.stage) / (double) heap;
        MemoryRemedies.raiseHeap(
                failure,
                finding,
                Math.max(growth, Math.min(MOST_GROWTH, growthForResults)),
                "The " + failure.role.label() + "'s heap ran out; that shows only a lower bound.");
        long limit = failure.settings().amount(Key.MAX_RESULT_SIZE);
        boolean heapHoldsResults = finding.needs().stream()
                .anyMatch(need -> need instanceof Need.AtLeast raised
                        && raised.key() == Key.DRIVER_MEMORY
                        && (double) raised.amount() >= growthForResults * (double) heap);
        if (limit > 0 && results > limit && heapHoldsResults) {
            finding.fix(Fix.of("Raise {setting} with it.", MemoryRemedies.resultLimitFor(results)));
        }
        if (!failure.incident.onDriver() && !hasCure && !MemoryRemedies.splitPartitions(failure, finding)) {
            if (failure.context.executorCores() > 1 && finding.details().isEmpty()) {
                finding.detail(
                        "Up to " + failure.context.executorCores()
                                + " tasks at a time shared a heap; the one that hit the limit need not be the one that filled it.");
            }
            finding.fix(
                    "Make each task hold less if it fails again: stream a partition's rows rather than gathering them, or use more partitions.");
        }
        return finding;
    }

    /** Estimates the stage's whole result from the tasks that returned theirs or that the driver refused; 0 if there are none. */
    private static long resultBytes(IncidentContext failure) {
        Stage stage = failure.stage;
        if (stage == null) {
            return 0;
        }
        LoggedError refused = failure.context.application().text().ofDriver(LoggedError.Kind.RESULTS_TOO_LARGE);
        // A text log gives whole seconds, and the refusal can come just after the stage has failed.
        if (refused != null
                && refused.time() >= stage.startTime() - 1000
                && refused.time() <= stage.endTime() + REFUSAL_LAG_MS) {
            long tasks = Math.max(
                    1, refused.failure().figure(Failure.Figure.FINISHED_TASKS).orElse(1));
            return refused.failure().figure(Failure.Figure.USED_BYTES).orElse(0)
                    / tasks
                    * Math.max(tasks, stage.summary().numTasks());
        }
        int finished = stage.summary().numCompleteTasks();
        return finished == 0
                ? 0
                : stage.tasks().sum(TaskMetric.RESULT_BYTES)
                        / finished
                        * stage.summary().numTasks();
    }

    private static long victims(IncidentContext failure) {
        return Stream.concat(
                        failure.incident.removals().stream()
                                .map(removal -> removal.executor().id()),
                        failure.failures().stream().map(TaskFailure::executorId))
                .distinct()
                .count();
    }
}
