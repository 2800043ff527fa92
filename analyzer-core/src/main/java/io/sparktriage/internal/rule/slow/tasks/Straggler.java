package io.sparktriage.internal.rule.slow.tasks;

import io.sparktriage.internal.fact.plan.StageOperator;
import io.sparktriage.internal.fact.task.ColdStarts;
import io.sparktriage.internal.fact.task.Distribution;
import io.sparktriage.internal.fact.task.TypicalTaskTime;
import io.sparktriage.internal.fact.timeline.Replay;
import io.sparktriage.internal.model.Executor;
import io.sparktriage.internal.model.PlanMetric;
import io.sparktriage.internal.model.Stage;
import io.sparktriage.internal.model.TaskTable;
import io.sparktriage.internal.rule.Chart;
import io.sparktriage.internal.rule.Context;
import io.sparktriage.internal.rule.FindingBuilder;
import io.sparktriage.internal.rule.stage.PlanLabels;
import io.sparktriage.internal.rule.stage.SharedFacts;
import io.sparktriage.internal.rule.stage.StageCheck;
import io.sparktriage.internal.text.Units;
import io.sparktriage.rule.Rule;
import io.sparktriage.rule.TaskMetric;
import io.sparktriage.rule.Threshold;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A slow tail that the amount of data does not explain. */
public final class Straggler extends StageCheck {
    private static final Threshold RATIO =
            new Threshold("straggler.ratio", 3, "The multiple of the normal time for its data that a task must pass");
    private static final Threshold LEAST_MS =
            new Threshold("straggler.least-ms", 3_000, "The least time by which it must be late");
    private static final Rule RULE = new Rule(
            "straggler",
            Rule.Category.SLOW,
            "A few tasks take far longer than others with the same amount of data. The finding says"
                    + " whether they share a host or an executor, or lost their time in GC or in the JVM's warm-up.",
            "Look at the host, the heap or the rows that the finding names. If the task was waiting and"
                    + " has no side effects, speculation can help.",
            List.of(RATIO, LEAST_MS));

    private static final List<TaskMetric> DATA = List.of(
            TaskMetric.INPUT_BYTES,
            TaskMetric.INPUT_RECORDS,
            TaskMetric.SHUFFLE_READ_BYTES,
            TaskMetric.SHUFFLE_READ_RECORDS);
    /** The most that a new JVM's first task is late by from warm-up alone. */
    private static final long WARM_UP_MS = 20_000;

    public Straggler() {
        super(RULE, Chart.SLOWEST_TASKS);
    }

    @Override
    protected @Nullable Signal inspect(Context context, Stage stage) {
        TaskTable tasks = stage.tasks();
        double leastMs = context.threshold(LEAST_MS);
        if (spanMs(stage) < leastMs || stage.summary().numCompleteTasks() < 3) {
            return null;
        }
        Distribution durations = Distribution.of(tasks, TaskMetric.DURATION_MS);
        if (durations.max() - durations.median() < leastMs) {
            return null;
        }
        TypicalTaskTime typical = new TypicalTaskTime(stage);
        List<Distribution> data =
                DATA.stream().map(metric -> Distribution.of(tasks, metric)).toList();
        double ratio = context.threshold(RATIO);
        double skewRatio =
                Math.min(context.threshold(SharedFacts.SKEW_RATIO), context.threshold(SharedFacts.INPUT_SKEW_RATIO));
        Map<Integer, Long> late = new TreeMap<>();
        Map<Integer, Long> warmingUp = new TreeMap<>();
        for (int row : tasks.successfulRows()) {
            long duration = tasks.durationMs(row);
            if (duration - typical.medianMs() < leastMs) {
                continue;
            }
            double multiple = 1;
            for (int metric = 0; metric < DATA.size(); metric++) {
                multiple = Math.max(multiple, data.get(metric).ratio(tasks.get(DATA.get(metric), row)));
            }
            long normal = (long) ((double) typical.normalMs(row) * multiple);
            if (multiple <= skewRatio && duration > ratio * normal && duration - normal >= leastMs) {
                boolean cold = ColdStarts.of(context).isCold(tasks, row) && duration - normal <= WARM_UP_MS;
                (cold ? warmingUp : late).put(row, duration - normal);
            }
        }
        Map<Integer, Long> slow = late.isEmpty() ? warmingUp : late;
        if (slow.isEmpty() || slow.size() > mostStragglers(tasks.size())) {
            return null;
        }
        long delay = late.isEmpty()
                ? 0
                : new Replay(stage, context.timeline()).savingIfRemoved(row -> late.getOrDefault(row, 0L));
        return new Signal(
                delay, Collections.max(slow.values()), () -> describe(context, stage, slow, typical, late.isEmpty()));
    }

    /**
     * When over a quarter of the tasks are slow, they are another kind of work and no tail. From 8 tasks one more is allowed,
     * so that a bad host among four is still found if it got one task more than its share.
     */
    private static int mostStragglers(int tasks) {
        return tasks < 8 ? 1 : tasks / 4 + 1;
    }

    private static FindingBuilder describe(
            Context context, Stage stage, Map<Integer, Long> slow, TypicalTaskTime typical, boolean warmUp) {
        TaskTable tasks = stage.tasks();
        int row = Collections.max(slow.entrySet(), Map.Entry.comparingByValue()).getKey();
        Executor executor = context.application().executors().get(tasks.executor(row));
        FindingBuilder finding = new FindingBuilder(
                        RULE,
                        (slow.size() == 1 ? "A straggler" : Units.count(slow.size(), "straggler")) + " in "
                                + PlanLabels.stage(stage))
                .detail("Partition " + tasks.partition(row) + " took " + Units.duration(tasks.durationMs(row))
                        + " on executor " + executor.id() + "; the median task took "
                        + Units.duration(typical.medianMs())
                        + " for about as much data.")
                .evidence("slowestTaskMs", tasks.durationMs(row))
                .evidence("medianTaskMs", typical.medianMs())
                .evidence("slowTasks", slow.size())
                .evidence("partition", tasks.partition(row))
                .evidence("host", executor.host());
        slow.keySet()
                .forEach(each -> finding.executor(context.application()
                        .executors()
                        .get(tasks.executor(each))
                        .id()));
        if (warmUp) {
            return finding.evidence("follows", "warm-up")
                    .detail("It was among the first tasks of a new JVM.")
                    .fix("Leave it as it is: the first tasks of a JVM also load and compile the code.");
        }
        return explain(context, stage, slow, row, finding);
    }

    private static FindingBuilder explain(
            Context context, Stage stage, Map<Integer, Long> slow, int row, FindingBuilder finding) {
        TaskTable tasks = stage.tasks();
        long lateMs = slow.getOrDefault(row, 0L);
        if (excess(tasks, TaskMetric.GC_MS, row) * 2 >= lateMs) {
            return finding.evidence("follows", "gc")
                    .detail("Its JVM spent " + Units.duration(tasks.get(TaskMetric.GC_MS, row)) + " of that in GC.")
                    .fix("Look at the heap of the slow task's executor: pass its GC log with --gc.");
        }
        if (excess(tasks, TaskMetric.FETCH_WAIT_MS, row) * 2 >= lateMs) {
            return finding.evidence("follows", "fetch wait")
                    .detail("It waited " + Units.duration(tasks.get(TaskMetric.FETCH_WAIT_MS, row))
                            + " for shuffle blocks.")
                    .fix("Look for a GC pause or a busy disk on the other hosts while the slow task ran. An executor"
                            + " or a shuffle service was slow to serve its blocks.");
        }
        for (TaskMetric output : List.of(TaskMetric.SHUFFLE_WRITE_BYTES, TaskMetric.OUTPUT_BYTES)) {
            long written = tasks.get(output, row);
            if (written >= 8 * Units.MIB && Distribution.of(tasks, output).exceeds(written, 3)) {
                return finding.evidence("follows", "output")
                        .detail("It wrote " + Units.bytes(written) + ", far more than the median.")
                        .fix(
                                "Repartition before the join or explode that multiplies the rows of a few keys, or drop the"
                                        + " duplicate keys if they are not meant to be there. Speculation would not help.");
            }
        }
        String host = sharedHost(context, stage, slow.keySet());
        if (host != null) {
            finding.evidence("follows", "host")
                    .detail("All the slow tasks ran on " + host + ".")
                    .fix("Look at " + host + ": its disks, its network and what else runs there.");
        } else if (excess(tasks, TaskMetric.CPU_MS, row) * 2 >= lateMs) {
            return finding.evidence("follows", "cpu")
                    .detail("It was computing for " + Units.duration(tasks.get(TaskMetric.CPU_MS, row)) + " of that.")
                    .fix("Find what makes the slow task's rows costly: a UDF, a regular expression, or a join that"
                            + " multiplies them. A speculative copy would be as slow.");
        } else if (slow.size() >= 3
                && finding.executorIds().size() == 1
                && context.application().executors().size() > 1) {
            finding.evidence("follows", "executor").detail("All the slow tasks ran on that executor.");
        } else if (StageOperator.runsPython(stage)) {
            long pythonMs = stage.plan().operators().stream()
                    .mapToLong(node -> node.metric(PlanMetric.PYTHON_MS))
                    .max()
                    .orElse(0);
            if (pythonMs > 0) {
                finding.evidence("pythonMs", pythonMs)
                        .detail("Python workers ran for " + Units.duration(pythonMs) + " of the stage's "
                                + Units.duration(stage.summary().executorRunTime()) + " of task time.");
            }
            return finding.evidence("follows", "python")
                    .detail(
                            "The stage runs Python, and a task's CPU time leaves its Python worker out, so the log does not tell work from waiting.")
                    .fix(
                            "Profile the Python code on the rows of partition " + tasks.partition(row)
                                    + ". If they are costly, a speculative copy would be as slow; if it waits for a remote service, give the call a timeout.");
        } else if (tasks.sum(TaskMetric.CPU_MS) > 0) {
            finding.evidence("follows", "waiting")
                    .detail("Its thread used only " + Units.duration(tasks.get(TaskMetric.CPU_MS, row))
                            + " of CPU: it waited for storage, a remote service or another process.");
        }
        return Speculation.advise(context, stage, slow.size(), finding);
    }

    /** Returns the host of all the slow tasks, if that is unlikely to be chance. */
    private static @Nullable String sharedHost(Context context, Stage stage, Set<Integer> slowRows) {
        List<Executor> executors = context.application().executors();
        TaskTable tasks = stage.tasks();
        Set<String> hosts = new HashSet<>();
        slowRows.forEach(row -> hosts.add(executors.get(tasks.executor(row)).host()));
        String host = hosts.iterator().next();
        long there = IntStream.range(0, tasks.size())
                .filter(row -> executors.get(tasks.executor(row)).host().equals(host))
                .count();
        // If slow tasks fell on the hosts at random, all would share this one in at most one case in ten.
        return hosts.size() == 1
                        && slowRows.size() >= 2
                        && Math.pow((double) there / tasks.size(), slowRows.size() - 1) <= 0.1
                ? host
                : null;
    }

    private static long excess(TaskTable tasks, TaskMetric metric, int row) {
        return tasks.get(metric, row) - Distribution.of(tasks, metric).median();
    }
}
