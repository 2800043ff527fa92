package io.sparktriage.internal.fact.timeline;

import io.sparktriage.internal.fact.settings.Key;
import io.sparktriage.internal.fact.settings.Settings;
import io.sparktriage.internal.fact.settings.ValueType;
import io.sparktriage.internal.model.Application;
import io.sparktriage.internal.model.Executor;
import io.sparktriage.internal.model.Stage;
import io.sparktriage.internal.model.TaskTable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The application's use of its executors over time.
 *
 * @param slots the tasks that the live executors could run at once
 * @param tasks the tasks running; it can pass {@code slots} for a moment, as the driver notes a task's end late
 * @param stages the stages submitted and not ended
 * @param coresPerTask the cores that one slot stands for
 */
public record Timeline(StepFunction slots, StepFunction tasks, StepFunction stages, int coresPerTask) {
    /** More than any machine has: bounds the work that a garbled core count can cause. */
    private static final int MOST_SLOTS_PER_EXECUTOR = 1024;

    public static Timeline of(Application application, Settings settings) {
        int taskCount = 0;
        for (Stage stage : application.stages()) {
            taskCount += stage.tasks().size();
        }
        StepFunction.Builder tasks = new StepFunction.Builder(taskCount);
        StepFunction.Builder stages =
                new StepFunction.Builder(application.stages().size());
        for (Stage stage : application.stages()) {
            stages.add(stage.startTime(), stage.endTime());
            TaskTable table = stage.tasks();
            for (int row = 0; row < table.size(); row++) {
                long launchTime = table.launchTime(row);
                tasks.add(launchTime, launchTime + table.durationMs(row));
            }
        }
        int coresPerTask = (int) Math.max(1, Math.min(MOST_SLOTS_PER_EXECUTOR, Math.round(settings.taskCpus())));
        StepFunction.Builder slots =
                new StepFunction.Builder(application.executors().size());
        for (Executor executor : application.executors()) {
            long cores = executor.cores() > 0 ? executor.cores() : settings.amount(Key.EXECUTOR_CORES);
            int count = slotsOf(cores, settings);
            for (int slot = 0; slot < count; slot++) {
                slots.add(executor.addedTime(), executor.removedTime());
            }
        }
        return new Timeline(slots.build(), tasks.build(), stages.build(), coresPerTask);
    }

    /** Tasks that each need a GPU, or a part of one, fill an executor before its cores do. */
    private static long slotsByGpus(Settings settings) {
        long held = thousandths(settings.explicit("spark.executor.resource.gpu.amount"));
        long needed = thousandths(settings.explicit("spark.task.resource.gpu.amount"));
        return held > 0 && needed > 0
                ? Math.min(MOST_SLOTS_PER_EXECUTOR, Math.round((double) held / (double) needed))
                : MOST_SLOTS_PER_EXECUTOR;
    }

    private static long thousandths(@Nullable String amount) {
        return amount == null ? 0 : ValueType.FACTOR.parse(amount).orElse(0);
    }

    /** Returns the mean number of slots, from a stage's first task on, that were alive and not taken by other stages. */
    public double slotsOpenTo(Stage stage) {
        TaskTable table = stage.tasks();
        long from = Long.MAX_VALUE;
        long to = Long.MIN_VALUE;
        long ownMs = 0;
        for (int row = 0; row < table.size(); row++) {
            long launchTime = table.launchTime(row);
            long durationMs = table.durationMs(row);
            from = Math.min(from, launchTime);
            to = Math.max(to, launchTime + durationMs);
            ownMs += durationMs;
        }
        if (to <= from) {
            return slots.at(stage.startTime());
        }
        long others = tasks.integral(from, to) - ownMs;
        return (double) Math.max(0, slots.integral(from, to) - others) / (double) (to - from);
    }

    /** Returns how many tasks an executor with so many cores runs at once. */
    public static int slotsOf(long cores, Settings settings) {
        return (int) Math.max(1, Math.min(slotsByGpus(settings), (long) ((double) cores / settings.taskCpus())));
    }

    /** Returns the wall time between two times with at least one task running. */
    public long busyMs(long from, long to) {
        return tasks.spans(true, from, to).stream().mapToLong(Span::length).sum();
    }

    /** Returns the stretches in which a stage was submitted and there was no executor to run it. */
    public List<Span> waitsForExecutors(long from, long to) {
        List<Span> waits = new ArrayList<>();
        for (Span empty : slots.spans(false, from, to)) {
            for (Span submitted : stages.spans(true, empty.from(), empty.to())) {
                waits.addAll(tasks.spans(false, submitted.from(), submitted.to()));
            }
        }
        return waits;
    }
}
