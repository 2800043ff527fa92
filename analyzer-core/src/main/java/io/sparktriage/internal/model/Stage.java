package io.sparktriage.internal.model;

import io.sparktriage.internal.model.failure.Failure;
import io.sparktriage.report.StageSummary;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A stage attempt. Each exists once in its application, so stages compare by identity. */
public interface Stage {
    int id();

    int attempt();

    /** Returns its figures as the History Server counts them. */
    StageSummary summary();

    /** Returns the first frame of user code that started it or its query, such as {@code Orders.scala:88}. */
    @Nullable
    String userCode();

    /** Returns the user's frames that called {@link #userCode}, the nearest first. */
    default List<String> callers() {
        return List.of();
    }

    /** Returns whether it was submitted, or has tasks in the log. Times are 0 otherwise. */
    boolean ran();

    long startTime();

    /** Returns when it completed or failed; its last task's end if that event was dropped; else the application's end. */
    long endTime();

    @Nullable
    Failure failure();

    /** Returns the ids of the stages whose output it reads. Under adaptive execution they are often skipped twins. */
    List<Integer> parentIds();

    /** Returns the job that submitted it, or -1. */
    int jobId();

    int resourceProfileId();

    @Nullable
    Query query();

    /** Returns the {@link Job#streamId} of its job. */
    default @Nullable String streamId() {
        return null;
    }

    /** Returns whether it ran for a batch of a stream. */
    default boolean streaming() {
        return streamId() != null;
    }

    /** Returns its operators. This may walk the query's plan, so call it for the stages worth a finding. */
    StagePlan plan();

    /** Returns its RDDs, by rising id. */
    List<Rdd> rdds();

    TaskTable tasks();

    /** Returns why its tasks failed or were killed, in the order of the log. */
    List<TaskFailure> taskFailures();

    /** Returns the highest samples that any executor reported during it. */
    MemoryPeaks memory();

    /** Returns how much it stands for. That is more than itself only if actions like its own were {@link SummedActions summed up}. */
    SummedActions.Weight weight();
}
