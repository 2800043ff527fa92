package io.sparktriage.internal.model;

/**
 * The actions that were left out of the model because the heap would not hold them. An action is a query with those
 * nested in it, or a job outside any query. Each one left out succeeded, and resembles some that were kept.
 *
 * @param count how many were left out
 * @param tasksRunningMs the wall time in which only their tasks ran
 * @param totals one row, which holds the sum of each metric over their tasks
 */
public record SummedActions(long count, long tasksRunningMs, TaskTable totals) {
    /**
     * How much a kept action stands for, itself included.
     *
     * @param count multiplies a number of actions
     * @param time multiplies a duration
     */
    public record Weight(double count, double time) {
        /** The weight of an action that stands only for itself, as all do in a log that fits. */
        public static final Weight ONE = new Weight(1, 1);

        public long scale(long milliseconds) {
            return Math.round(time * (double) milliseconds);
        }
    }
}
