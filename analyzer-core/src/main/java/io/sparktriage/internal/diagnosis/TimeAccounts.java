package io.sparktriage.internal.diagnosis;

import io.sparktriage.internal.fact.timeline.Span;
import io.sparktriage.internal.fact.timeline.Timeline;
import io.sparktriage.internal.model.Application;
import io.sparktriage.internal.model.Stage;
import io.sparktriage.internal.model.SummedActions;
import io.sparktriage.internal.model.TaskOutcome;
import io.sparktriage.internal.model.TaskTable;
import io.sparktriage.internal.rule.Context;
import io.sparktriage.report.TimeBreakdown;
import io.sparktriage.rule.TaskMetric;
import java.util.ArrayList;
import java.util.List;

/** Divides the wall time and the core time among their uses. */
final class TimeAccounts {
    private TimeAccounts() {}

    static TimeBreakdown of(Context context) {
        Application application = context.application();
        Timeline timeline = context.timeline();
        long running = timeline.busyMs(application.startTime(), application.endTime());
        List<TaskTable> tables =
                new ArrayList<>(context.stages().stream().map(Stage::tasks).toList());
        SummedActions summed = application.summed();
        if (summed != null) {
            running += summed.tasksRunningMs();
            tables.add(summed.totals());
        }
        long waiting = timeline.waitsForExecutors(application.startTime(), application.endTime()).stream()
                .mapToLong(Span::length)
                .sum();

        long useful = 0;
        long gc = 0;
        long shuffle = 0;
        long failed = 0;
        for (TaskTable tasks : tables) {
            boolean timed = tasks.sum(TaskMetric.RUN_MS) > 0;
            for (int row = 0; row < tasks.size(); row++) {
                long duration = tasks.durationMs(row);
                TaskOutcome outcome = tasks.outcome(row);
                if (outcome == TaskOutcome.FAILED || outcome == TaskOutcome.KILLED) {
                    failed += duration;
                    continue;
                }
                // The core stands idle during the scheduler's delay. A task with no metrics counts whole.
                if (timed && outcome == TaskOutcome.SUCCESS) {
                    duration = within(
                            tasks.get(TaskMetric.RUN_MS, row) + tasks.get(TaskMetric.DESERIALIZE_MS, row), duration);
                }
                long paused = within(tasks.get(TaskMetric.GC_MS, row), duration);
                long blocked = within(
                        tasks.get(TaskMetric.FETCH_WAIT_MS, row) + tasks.get(TaskMetric.SHUFFLE_WRITE_MS, row),
                        duration - paused);
                gc += paused;
                shuffle += blocked;
                useful += duration - paused - blocked;
            }
        }
        long held = timeline.slots().integral(application.startTime(), application.endTime());
        long idle = Math.max(0, held - useful - gc - shuffle - failed);
        int cores = timeline.coresPerTask();
        return new TimeBreakdown(
                running,
                waiting,
                application.durationMs() - running - waiting,
                useful * cores,
                gc * cores,
                shuffle * cores,
                failed * cores,
                idle * cores);
    }

    private static long within(long value, long limit) {
        return Math.max(0, Math.min(value, limit));
    }
}
