package io.sparktriage.internal.model;

import io.sparktriage.rule.TaskMetric;
import java.util.Arrays;

/**
 * A stage attempt's task attempts, one row each, in primitive columns. A task that started and has no end is a row too,
 * lasting to the end of its stage, its executor or the log. A Resubmitted end is no row: it is a {@link TaskFailure}.
 */
public interface TaskTable {
    int size();

    long get(TaskMetric metric, int row);

    /** Returns the total over all rows. */
    long sum(TaskMetric metric);

    TaskOutcome outcome(int row);

    Locality locality(int row);

    /** Returns the index of its executor in {@link Application#executors()}. */
    int executor(int row);

    /** Returns its partition id where the log has that, else its index in the stage attempt. */
    int partition(int row);

    boolean speculative(int row);

    default long launchTime(int row) {
        return get(TaskMetric.LAUNCH_TIME, row);
    }

    /** Returns its duration, never below 0. */
    default long durationMs(int row) {
        return get(TaskMetric.DURATION_MS, row);
    }

    default long finishTime(int row) {
        return launchTime(row) + durationMs(row);
    }

    /** Returns the rows of the successful tasks. */
    default int[] successfulRows() {
        int[] rows = new int[size()];
        int count = 0;
        for (int row = 0; row < rows.length; row++) {
            if (outcome(row) == TaskOutcome.SUCCESS) {
                rows[count++] = row;
            }
        }
        return count == rows.length ? rows : Arrays.copyOf(rows, count);
    }

    /** Returns a metric's largest value among the successful tasks, or 0 if there is none. */
    default long max(TaskMetric metric) {
        long max = 0;
        for (int row : successfulRows()) {
            max = Math.max(max, get(metric, row));
        }
        return max;
    }

    /** Returns a new array of a metric's values in the given rows. */
    default long[] values(TaskMetric metric, int[] rows) {
        long[] values = new long[rows.length];
        for (int index = 0; index < rows.length; index++) {
            values[index] = get(metric, rows[index]);
        }
        return values;
    }
}
