package io.sparktriage.internal.reader.listener;

import io.sparktriage.internal.model.Job;
import io.sparktriage.internal.model.failure.Failure;
import io.sparktriage.internal.reader.TextPool;
import io.sparktriage.internal.reader.event.Event;
import io.sparktriage.internal.reader.event.StageInfo;
import io.sparktriage.report.StageStatus;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.RandomAccess;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The application's jobs. */
public final class JobListener {
    private static final int[] NO_STAGES = {};

    private static final class JobState {
        final int id;
        final long startTime;
        /** Negative while the job runs. */
        long endTime = -1;

        @Nullable
        Failure failure;

        int firstStageId;
        /** The ids of its stages as distances from {@link #firstStageId}, in rising order. */
        int[] stageOffsets = NO_STAGES;

        @Nullable
        QueryState query;

        @Nullable
        String streamId;

        JobState(int id, long startTime) {
            this.id = id;
            this.startTime = startTime;
        }

        boolean ended() {
            return endTime >= 0;
        }

        List<Integer> stageIds() {
            return new OffsetIdList(firstStageId, stageOffsets);
        }
    }

    /** Makes each job when it is asked for, since a stream has very many. */
    private static final class Jobs extends AbstractList<Job> implements RandomAccess {
        private final List<JobState> states;
        private final long applicationEnd;

        Jobs(List<JobState> states, long applicationEnd) {
            this.states = states;
            this.applicationEnd = applicationEnd;
        }

        @Override
        public Job get(int index) {
            JobState job = states.get(index);
            long end = Math.max(job.startTime, job.ended() ? job.endTime : applicationEnd);
            return new Job(
                    job.id, job.startTime, end, job.ended(), job.failure, job.stageIds(), job.query, job.streamId);
        }

        @Override
        public int size() {
            return states.size();
        }
    }

    private final StageListener stages;
    private final TextPool texts;
    private final DroppedEvents droppedEvents;
    private final IdTable<JobState> byId = new IdTable<>(job -> job.id);
    private final Map<Integer, JobState> running = new TreeMap<>();

    JobListener(StageListener stages, TextPool texts, DroppedEvents droppedEvents) {
        this.stages = stages;
        this.texts = texts;
        this.droppedEvents = droppedEvents;
    }

    void started(Event event, long now, @Nullable QueryState query) {
        boolean onlyInfos = event.stageIds.size() == 0;
        for (StageInfo info : event.stageInfos) {
            StageState stage = stages.listed(info);
            if (onlyInfos) {
                event.stageIds.add(stage.id());
            }
        }
        int[] stageIds = event.stageIds.toInts();
        int id = event.fields.count("Job ID");
        JobState job = add(id, stageIds, now);
        job.query = query;
        job.streamId = event.streamId == null ? null : texts.clean(event.streamId);

        for (int stageId : stageIds) {
            StageState stage = stages.latest(stageId);
            if (stage == null && stageId >= 0) {
                stage = stages.get(stageId, 0);
            }
            // A stage that several jobs share is submitted for the earliest of them that is still running.
            if (stage != null && !stage.ran() && !running.containsKey(stage.jobId)) {
                stage.status = StageStatus.PENDING;
                stage.jobId = id;
                stage.query = query;
                stage.streamId = job.streamId;
            }
        }
    }

    /** Takes the start of a job whose stages are not described until they are submitted, as in a text log. */
    public void started(int id, int[] stageIds, long now) {
        add(id, stageIds, now);
    }

    private JobState add(int id, int[] stageIds, long now) {
        JobState job = new JobState(id, now);
        Arrays.sort(stageIds);
        job.firstStageId = stageIds.length == 0 ? 0 : Math.max(0, stageIds[0]);
        job.stageOffsets = stages.store.offsets(stageIds, job.firstStageId);
        byId.put(job);
        running.put(id, job);
        return job;
    }

    /** Gives a stage to the job that now needs it, if the one that first listed it is over. */
    void submitted(StageState stage) {
        if (running.containsKey(stage.jobId)) {
            return;
        }
        for (Map.Entry<Integer, JobState> job : running.entrySet()) {
            if (Arrays.binarySearch(job.getValue().stageOffsets, stage.id() - job.getValue().firstStageId) >= 0) {
                stage.jobId = job.getKey();
                stage.query = job.getValue().query;
                stage.streamId = job.getValue().streamId;
                return;
            }
        }
    }

    void ended(Event event, long now) {
        boolean failed = event.fields.text("Job Result/Result").equals("JobFailed");
        ended(
                event.fields.count("Job ID"),
                failed ? texts.error(event.fields.text("Job Result/Exception/Message")) : null,
                now);
    }

    /** Takes the end of a job; {@code failure} is null if it succeeded. */
    public void ended(int id, @Nullable Failure failure, long now) {
        JobState job = byId.get(id);
        if (job == null) {
            droppedEvents.add(DroppedEvents.Kind.JOB_START, id);
            job = new JobState(id, now);
            byId.put(job);
        }
        running.remove(id);
        job.endTime = now;
        if (failure != null) {
            job.failure = failure;
        }
        for (int stageId : job.stageIds()) {
            StageState stage = stages.latest(stageId);
            if (stage != null && stage.status == StageStatus.PENDING) {
                stage.status = StageStatus.SKIPPED;
            }
        }
    }

    /** Gives an end to a stage that has none in the log. */
    void settle(StageState stage, long applicationEnd) {
        if (stage.status != StageStatus.ACTIVE) {
            return;
        }
        JobState job = byId.get(stage.jobId);
        if (stage.retried || (job != null && job.ended() && job.failure == null)) {
            droppedEvents.add(DroppedEvents.Kind.STAGE_END, stage.id());
            stage.endTime = stage.lastTaskEnd();
        } else {
            stage.endTime = Math.max(stage.lastTaskEnd(), job != null && job.ended() ? job.endTime : applicationEnd);
        }
    }

    /** Forgets the jobs of some actions that have ended. */
    void forget(Set<Long> actionIds) {
        byId.removeIf(job -> actionIds.contains(HeldAction.idOf(job.query, job.id)));
    }

    /** Returns the jobs. */
    List<Job> build(long applicationEnd) {
        return new Jobs(byId.values(), applicationEnd);
    }
}
