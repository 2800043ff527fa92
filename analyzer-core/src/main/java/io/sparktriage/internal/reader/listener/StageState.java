package io.sparktriage.internal.reader.listener;

import io.sparktriage.internal.model.MemoryPeaks;
import io.sparktriage.internal.model.Query;
import io.sparktriage.internal.model.Rdd;
import io.sparktriage.internal.model.Stage;
import io.sparktriage.internal.model.StagePlan;
import io.sparktriage.internal.model.SummedActions.Weight;
import io.sparktriage.internal.model.TaskFailure;
import io.sparktriage.internal.model.TaskOutcome;
import io.sparktriage.internal.model.TaskTable;
import io.sparktriage.internal.model.failure.Failure;
import io.sparktriage.internal.reader.event.LongList;
import io.sparktriage.internal.reader.event.PeakSample;
import io.sparktriage.internal.reader.event.PlanOperator;
import io.sparktriage.report.StageStatus;
import io.sparktriage.report.StageSummary;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A stage attempt: filled in while the log is read, and unchanged after {@link #finish}. */
public final class StageState implements Stage {
    /**
     * A stage with more tasks than this keeps its summary. A smaller one counts its tasks again when asked, to save
     * memory.
     */
    private static final int FEW_TASKS = 16;

    /**
     * The fields that few stages need. They are kept apart, since an application can have hundreds of thousands of
     * stages.
     */
    private static final class UncommonFields {
        List<TaskFailure> taskFailures = List.of();
        int resourceProfileId;
        Weight weight = Weight.ONE;
        /** How many tasks ended with each outcome and have no row. */
        Map<TaskOutcome, Integer> tasksWithoutRows = Map.of();

        @Nullable
        Failure failure;

        @Nullable
        StageState earlierAttempt;

        @Nullable
        PeakSample memory;

        @Nullable
        StageSummary summary;
    }

    StageTasks tasks;
    StageStore.Site site;
    StageStatus status = StageStatus.PENDING;
    int taskCount;
    long startTime;
    long endTime;
    int firstRddId;
    int jobId = -1;

    @Nullable
    QueryState query;

    @Nullable
    String streamId;
    /** Whether a {@code Stage Info} has told its name and lineage. */
    boolean described;
    /** Whether its tasks return results rather than write a shuffle. */
    boolean resultStage;

    /** The top of its part of the query's plan. */
    @Nullable
    PlanOperator top;
    /** Whether it ran the plan under a cache scan, rather than reading the cache. */
    boolean fillsCache;
    /** Whether there is a later attempt. */
    boolean retried;

    private final int id;
    private final int attempt;
    private @Nullable UncommonFields uncommon;

    StageState(int id, int attempt, StageStore store) {
        this.id = id;
        this.attempt = attempt;
        site = store.unknown;
        tasks = store.noTasks;
    }

    /** Appends a task's row and returns its number. */
    int addTask(long[] row) {
        if (tasks.size() == 0) {
            tasks = new StageTasks(site.store().rows);
        }
        return tasks.add(row);
    }

    @Nullable
    StageState earlierAttempt() {
        return uncommon == null ? null : uncommon.earlierAttempt;
    }

    void follow(StageState earlierAttempt) {
        uncommon().earlierAttempt = earlierAttempt;
    }

    void setFailure(@Nullable Failure failure) {
        if (failure != null || uncommon != null) {
            uncommon().failure = failure;
        }
    }

    void setResourceProfileId(int profileId) {
        if (profileId != resourceProfileId()) {
            uncommon().resourceProfileId = profileId;
        }
    }

    void setWeight(Weight weight) {
        uncommon().weight = weight;
    }

    private UncommonFields uncommon() {
        if (uncommon == null) {
            uncommon = new UncommonFields();
        }
        return uncommon;
    }

    void sample(PeakSample sample) {
        if (sample.sampled()) {
            UncommonFields own = uncommon();
            if (own.memory == null) {
                own.memory = new PeakSample();
            }
            own.memory.raise(sample);
        }
    }

    /** Counts tasks that get no row: resubmitted ones, and those that the reader of a long text log left out. */
    public void countWithoutRows(TaskOutcome outcome, int count) {
        if (count > 0) {
            UncommonFields own = uncommon();
            if (own.tasksWithoutRows.isEmpty()) {
                own.tasksWithoutRows = new EnumMap<>(TaskOutcome.class);
            }
            own.tasksWithoutRows.merge(outcome, count, Integer::sum);
        }
    }

    int tasksWithoutRows(TaskOutcome outcome) {
        return uncommon == null ? 0 : uncommon.tasksWithoutRows.getOrDefault(outcome, 0);
    }

    /** Notes that it was still running at a time, whatever its rows show. */
    public void ranUntil(long time) {
        endTime = Math.max(endTime, time);
    }

    public void add(TaskFailure taskFailure) {
        UncommonFields own = uncommon();
        if (own.taskFailures.isEmpty()) {
            own.taskFailures = new ArrayList<>(2);
        }
        own.taskFailures.add(taskFailure);
    }

    /** Returns the latest time at which it is known to have been running. */
    long lastTaskEnd() {
        long last = Math.max(startTime, endTime);
        for (int row = 0; row < tasks.size(); row++) {
            last = Math.max(last, tasks.finishTime(row));
        }
        return last;
    }

    /** Takes the ids of the resubmitted tasks, in the order of their failures. */
    void finish(@Nullable LongList resubmitted) {
        tasks.trim();
        if (resubmitted != null) {
            findResubmittedRows(resubmitted);
        }
        if (uncommon != null) {
            uncommon.taskFailures = List.copyOf(uncommon.taskFailures);
        }
        if (tasks.size() > FEW_TASKS) {
            uncommon().summary = StageFigures.summarize(this, tasks);
        }
    }

    private void findResubmittedRows(LongList taskIds) {
        List<TaskFailure> failures = taskFailures();
        Map<Long, Integer> rows = new HashMap<>();
        for (int index = 0; index < taskIds.size(); index++) {
            rows.put(taskIds.get(index), -1);
        }
        for (int row = 0; row < tasks.size(); row++) {
            rows.replace(tasks.column(StageTasks.TASK_ID, row), row);
        }
        for (int index = 0, next = 0; index < failures.size(); index++) {
            TaskFailure lost = failures.get(index);
            if (lost.kind() == TaskFailure.Kind.RESUBMITTED) {
                int row = rows.getOrDefault(taskIds.get(next++), -1);
                failures.set(
                        index,
                        new TaskFailure(
                                lost.kind(), row, lost.time(), lost.executorId(), "", "", lost.error(), "", ""));
            }
        }
    }

    @Override
    public int id() {
        return id;
    }

    @Override
    public int attempt() {
        return attempt;
    }

    @Override
    public StageSummary summary() {
        return uncommon != null && uncommon.summary != null
                ? uncommon.summary
                : site.store().summary(this);
    }

    @Override
    public @Nullable String userCode() {
        return site.userCode() != null || query == null ? site.userCode() : query.userCode;
    }

    @Override
    public List<String> callers() {
        return site.userCode() != null || query == null ? site.callers() : query.callers;
    }

    @Override
    public boolean ran() {
        return status != StageStatus.PENDING && status != StageStatus.SKIPPED;
    }

    @Override
    public long startTime() {
        return startTime;
    }

    @Override
    public long endTime() {
        return endTime;
    }

    @Override
    public @Nullable Failure failure() {
        return uncommon == null ? null : uncommon.failure;
    }

    @Override
    public List<Integer> parentIds() {
        return new OffsetIdList(id, site.parentOffsets());
    }

    @Override
    public int jobId() {
        return jobId;
    }

    @Override
    public int resourceProfileId() {
        return uncommon == null ? 0 : uncommon.resourceProfileId;
    }

    @Override
    public @Nullable Query query() {
        return query;
    }

    @Override
    public @Nullable String streamId() {
        return streamId;
    }

    @Override
    public StagePlan plan() {
        return top == null ? StagePlan.NONE : top.stagePlan(!resultStage, fillsCache);
    }

    @Override
    public List<Rdd> rdds() {
        return site.store().lineages.unpack(firstRddId, site.packedRdds());
    }

    @Override
    public TaskTable tasks() {
        return tasks;
    }

    @Override
    public List<TaskFailure> taskFailures() {
        return uncommon == null ? List.of() : uncommon.taskFailures;
    }

    @Override
    public MemoryPeaks memory() {
        return uncommon == null || uncommon.memory == null ? MemoryPeaks.NOT_SAMPLED : uncommon.memory.peaks();
    }

    @Override
    public Weight weight() {
        return uncommon == null ? Weight.ONE : uncommon.weight;
    }

    @Override
    public String toString() {
        return "stage " + id + "." + attempt;
    }
}
