package io.sparktriage.internal.reader.listener;

import io.sparktriage.internal.model.SummedActions;
import io.sparktriage.internal.model.SummedActions.Weight;
import io.sparktriage.rule.TaskMetric;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Sums up the repetitions in a log that would not fit in the heap, such as a stream's million batches. A log that fits is
 * left whole. Otherwise these actions are kept: all in which something failed, the first of each origin, the first of each
 * shape, and the last of the log. The others are forgotten, and the kept ones of their shape are given a weight.
 */
public final class RepeatedActions {
    /** A stage or a query takes about 215 bytes of the model, and the rules need nearly as much again. */
    private static final int HEAP_BYTES_FOR_EACH = 400;
    /** These run back to back, so that their pauses still tell a loop from a timer. */
    private static final int FIRST_OF_ORIGIN = 1_000;

    private static final int FIRST_OF_SHAPE = 10;
    /** The rules on failures and on streams look at how the log ends. */
    private static final int LAST_OF_LOG = 1_000;
    /** Once a log has proved too long, it is summed up again whenever this many more stages and queries are held. */
    private static final int STEP = 100_000;

    /** The actions of one origin and one shape. */
    private static final class Kind {
        final List<HeldAction> kept = new ArrayList<>();
        long summedCount;
        long summedMs;
    }

    private final QueryListener queries;
    private final JobListener jobs;
    private final StageListener stages;
    private final int step;
    private final Map<String, Kind> kinds = new HashMap<>();
    private final long[] totals = new long[StageTasks.COLUMNS];
    private long mostHeld;
    private long count;
    private long tasksRunningMs;

    RepeatedActions(QueryListener queries, JobListener jobs, StageListener stages, long mostHeld) {
        this.queries = queries;
        this.jobs = jobs;
        this.stages = stages;
        this.mostHeld = mostHeld;
        this.step = (int) Math.min(STEP, mostHeld / 2);
    }

    /** Returns how many stages and queries this JVM's heap has room for. */
    public static long roomInHeap() {
        return Runtime.getRuntime().maxMemory() / HEAP_BYTES_FOR_EACH;
    }

    void sumUpIfFull(long now) {
        if (held() > mostHeld) {
            sumUp(now);
            // If little could be summed up, the next try waits longer, so that the tries do not take quadratic time.
            mostHeld = held() + Math.max(step, held() / 4);
        }
    }

    /** Gives the kept stages their weights, and returns the sums; null if the log has been left whole. */
    @Nullable
    SummedActions finish(long end) {
        if (count == 0) {
            return null;
        }
        sumUp(end);
        kinds.values().forEach(RepeatedActions::weigh);
        StageTasks table = new StageTasks(new PackedRows(StageTasks.COLUMNS));
        table.add(totals);
        return new SummedActions(count, tasksRunningMs, table);
    }

    private long held() {
        return (long) stages.count() + queries.all().size();
    }

    private void sumUp(long now) {
        queries.keepOnlyLongestPlans();
        List<StageState> before = stages.all();
        List<HeldAction> actions = HeldAction.group(queries.all(), jobs.build(now), before);
        Set<Long> forgotten = new HashSet<>();
        Map<String, Integer> ofOrigin = new HashMap<>();
        kinds.values().forEach(kind -> kind.kept.clear());
        for (int index = 0; index < actions.size(); index++) {
            HeldAction action = actions.get(index);
            if (!action.isRoutine()) {
                continue;
            }
            String origin = action.origin();
            Kind kind = kinds.computeIfAbsent(origin + " " + action.shape(), unused -> new Kind());
            if (ofOrigin.merge(origin, 1, Integer::sum) <= FIRST_OF_ORIGIN
                    || kind.kept.size() < FIRST_OF_SHAPE
                    || index >= actions.size() - LAST_OF_LOG) {
                kind.kept.add(action);
            } else {
                addToSums(action, kind);
                forgotten.add(action.id);
            }
        }
        tasksRunningMs += timeWithTasks(before);
        queries.forget(query -> forgotten.contains(query.rootId));
        jobs.forget(forgotten);
        stages.forget(stage -> forgotten.contains(HeldAction.idOf(stage.query, stage.jobId)));
        tasksRunningMs -= timeWithTasks(stages.all());
    }

    @SuppressWarnings("EnumOrdinal") // The ordinals number the columns of a task's row.
    private void addToSums(HeldAction action, Kind kind) {
        count++;
        kind.summedCount++;
        kind.summedMs += action.durationMs();
        for (TaskMetric metric : TaskMetric.values()) {
            for (StageState stage : action.stages) {
                totals[metric.ordinal()] += stage.tasks.sum(metric);
            }
        }
    }

    private static void weigh(Kind kind) {
        double keptMs =
                (double) kind.kept.stream().mapToLong(HeldAction::durationMs).sum();
        Weight weight =
                new Weight(1 + (double) kind.summedCount / kind.kept.size(), 1 + (double) kind.summedMs / keptMs);
        kind.kept.forEach(action -> action.stages.forEach(stage -> stage.setWeight(weight)));
    }

    /** Returns the wall time in which at least one task of these stages ran. */
    private static long timeWithTasks(List<StageState> some) {
        long[] launches =
                new long[some.stream().mapToInt(stage -> stage.tasks.size()).sum()];
        long[] finishes = new long[launches.length];
        int task = 0;
        for (StageState stage : some) {
            for (int row = 0; row < stage.tasks.size(); row++) {
                launches[task] = stage.tasks.launchTime(row);
                finishes[task++] = stage.tasks.finishTime(row);
            }
        }
        Arrays.sort(launches);
        Arrays.sort(finishes);
        long time = 0;
        for (int index = 0; index < launches.length; index++) {
            time += finishes[index] - Math.max(launches[index], index == 0 ? 0 : finishes[index - 1]);
        }
        return time;
    }
}
