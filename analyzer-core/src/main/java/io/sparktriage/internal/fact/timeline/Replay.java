package io.sparktriage.internal.fact.timeline;

import io.sparktriage.internal.model.Stage;
import io.sparktriage.internal.model.TaskTable;
import io.sparktriage.rule.TaskMetric;
import java.util.Arrays;
import java.util.function.IntToLongFunction;

/**
 * Runs a stage's successful tasks again with other durations, each on the slot that is free first, in the order in which
 * they were launched. A saving is always the difference of two replays, so the model's own error cancels out.
 */
public final class Replay {
    private final long[] durations;
    private final int[] rows;
    private final int slots;
    private final long measuredMs;

    public Replay(Stage stage, Timeline timeline) {
        TaskTable tasks = stage.tasks();
        rows = inLaunchOrder(tasks);
        durations = tasks.values(TaskMetric.DURATION_MS, rows);
        StepFunction.Builder running = new StepFunction.Builder(rows.length);
        for (int task = 0; task < rows.length; task++) {
            long launchTime = tasks.launchTime(rows[task]);
            running.add(launchTime, launchTime + durations[task]);
        }
        StepFunction own = running.build();
        measuredMs = own.size() == 0 ? 0 : own.time(own.size() - 1) - own.time(0);
        int used = own.max(Long.MIN_VALUE, Long.MAX_VALUE);
        int alive = timeline.slots().max(stage.startTime(), stage.endTime());
        // Dynamic allocation lets executors go during a long tail; the stage had them when it needed them.
        slots = Math.max(1, Math.max(Math.min(used, alive), (int) Math.round(timeline.slotsOpenTo(stage))));
    }

    /** Returns the slots that the stage could use: those alive and not taken by other stages. */
    public int slots() {
        return slots;
    }

    /** Returns how long the tasks take as they were. */
    public long makespan() {
        return makespan(durations);
    }

    /** Returns the time saved if each task, given by its row, were shorter by some milliseconds. */
    public long savingIfRemoved(IntToLongFunction removedMs) {
        return savingAgainst(makespan(shortened(removedMs)));
    }

    /** Returns the time saved if some milliseconds of each task's work were spread evenly over the slots. */
    public long savingIfSpread(IntToLongFunction movedMs) {
        return savingIfSpread(movedMs, slots);
    }

    /** Returns the same for a larger number of slots. */
    public long savingIfSpread(IntToLongFunction movedMs, int overSlots) {
        long even = Arrays.stream(durations).sum() / Math.max(slots, overSlots);
        return savingAgainst(Math.max(even, makespan(shortened(movedMs))));
    }

    /** Short tasks overlap in the log, as the driver notes their ends late; a replay longer than the stage is scaled down. */
    private long savingAgainst(long fixedMs) {
        long replayedMs = makespan();
        return (long) ((double) Math.max(0, replayedMs - fixedMs)
                * Math.min(1, (double) measuredMs / (double) Math.max(1, replayedMs)));
    }

    private long[] shortened(IntToLongFunction removedMs) {
        long[] shorter = new long[rows.length];
        for (int task = 0; task < rows.length; task++) {
            shorter[task] = Math.max(0, durations[task] - Math.max(0, removedMs.applyAsLong(rows[task])));
        }
        return shorter;
    }

    /** Keeps the times at which the slots are free in a binary heap of primitives, the earliest at its root. */
    private long makespan(long[] taskDurations) {
        long[] freeAt = new long[Math.min(slots, taskDurations.length)];
        long end = 0;
        for (long duration : taskDurations) {
            long finish = freeAt[0] + duration;
            int place = 0;
            for (int child = 1; child < freeAt.length; child = 2 * place + 1) {
                if (child + 1 < freeAt.length && freeAt[child + 1] < freeAt[child]) {
                    child++;
                }
                if (freeAt[child] >= finish) {
                    break;
                }
                freeAt[place] = freeAt[child];
                place = child;
            }
            freeAt[place] = finish;
            end = Math.max(end, finish);
        }
        return end;
    }

    /** Sorts the rows through keys that hold the launch time above the row, which needs no object per task. */
    private static int[] inLaunchOrder(TaskTable tasks) {
        int[] rows = tasks.successfulRows();
        long[] keys = tasks.values(TaskMetric.LAUNCH_TIME, rows);
        long first = Long.MAX_VALUE;
        for (long key : keys) {
            first = Math.min(first, key);
        }
        for (int task = 0; task < rows.length; task++) {
            keys[task] = (Math.min(keys[task] - first, Integer.MAX_VALUE) << Integer.SIZE) | rows[task];
        }
        Arrays.sort(keys);
        for (int task = 0; task < rows.length; task++) {
            rows[task] = (int) keys[task];
        }
        return rows;
    }
}
