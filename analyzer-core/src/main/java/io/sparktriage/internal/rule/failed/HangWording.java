package io.sparktriage.internal.rule.failed;

import io.sparktriage.internal.fact.failure.UnfinishedTasks;
import io.sparktriage.internal.model.Executor;
import io.sparktriage.internal.rule.FindingBuilder;
import io.sparktriage.internal.rule.Fix;
import io.sparktriage.internal.text.Units;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;

/** Words the tasks that held a job up: which they are, where they run, and how to see what they wait for. */
final class HangWording {

    private HangWording() {}

    /** Returns a summary such as "The task for partition 5 of stage 3 hung for 1m 10s on executor 2 (node7)". */
    static String summary(UnfinishedTasks last) {
        return "The task for partition " + last.partitions().get(0) + " of stage "
                + last.stage().id() + (last.oversized() ? " ran for " : " likely hung: it ran for ")
                + Units.duration(last.ranMs()) + " on " + where(last.executor());
    }

    /** Adds the evidence and the fix for tasks that are stuck. */
    static FindingBuilder addStuck(FindingBuilder finding, UnfinishedTasks last) {
        List<Integer> others = last.partitions().subList(1, last.partitions().size());
        finding.detail("The " + Units.count(last.peers(), "task") + " that finished took at most "
                        + Units.duration(last.slowestPeerMs()) + "."
                        + (others.isEmpty() ? "" : " Not finished either: " + Units.list("partition", others) + "."))
                .executor(last.executor().id())
                .evidence("partition", last.partitions().get(0))
                .evidence("runningMs", last.ranMs());
        if (last.oversized()) {
            return finding.detail(
                            "The shuffle's size shows that it has far more data than they had, so the cause is skew.")
                    .fixFirst(
                            Fix.of(
                                    "Count the rows by the stage's join or grouping key to find the one that fills this partition, and handle that key apart."));
        }
        return finding.fixFirst(Fix.of(
                "Give every call to another system in this code a timeout. To see what the task waits for, take a thread dump while it runs: "
                        + threadDump(last.executor().id()) + "."));
    }

    /** Says which task a log that stops still shows running, where it is too early to call it stuck. */
    static String stillRunning(UnfinishedTasks last) {
        return "The task for partition " + last.partitions().get(0) + " began on " + where(last.executor()) + " at "
                + clock(last.launchTime()) + " and has no end. The " + Units.count(last.peers(), "task")
                + " that finished took at most " + Units.duration(last.slowestPeerMs()) + ".";
    }

    /** Returns where to take an executor's thread dump; an empty id stands for whichever runs the task. */
    static String threadDump(String executorId) {
        return "in the Spark UI, open Executors, then Thread Dump of "
                + (executorId.isEmpty()
                        ? "an executor with an active task"
                        : executorId.equals(Executor.DRIVER) ? "the driver" : "executor " + executorId);
    }

    static String clock(long time) {
        return DateTimeFormatter.ofPattern("HH:mm:ss 'UTC'", Locale.ROOT)
                .withZone(ZoneOffset.UTC)
                .format(Instant.ofEpochMilli(time));
    }

    private static String where(Executor executor) {
        return executor.isDriver()
                ? "the local executor"
                : "executor " + executor.id() + (executor.host().isEmpty() ? "" : " (" + executor.host() + ")");
    }
}
