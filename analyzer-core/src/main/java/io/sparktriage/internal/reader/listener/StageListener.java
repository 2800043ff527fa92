package io.sparktriage.internal.reader.listener;

import io.sparktriage.internal.model.failure.Failure;
import io.sparktriage.internal.reader.TextPool;
import io.sparktriage.internal.reader.event.StageInfo;
import io.sparktriage.report.StageStatus;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The application's stage attempts. */
public final class StageListener {
    private final TextPool texts;
    private final DroppedEvents droppedEvents;
    final StageStore store;
    private final CallSites callSites;
    /** Each stage's latest attempt, which leads to the earlier ones. */
    private final IdTable<StageState> latest = new IdTable<>(StageState::id);
    /** A cache of the stages that were used last, since consecutive tasks belong to only a few stages. */
    private final @Nullable StageState[] recent = new StageState[64];

    StageListener(TextPool texts, DroppedEvents droppedEvents) {
        this.texts = texts;
        this.droppedEvents = droppedEvents;
        callSites = new CallSites(texts);
        store = new StageStore(texts);
    }

    boolean isDescribed(int id) {
        StageState stage = latest(id);
        return stage != null && stage.described;
    }

    @Nullable
    StageState latest(int id) {
        StageState stage = recent[id & (recent.length - 1)];
        return stage != null && stage.id() == id && !stage.retried ? stage : latest.get(id);
    }

    /** Returns an attempt, which is new and pending if the log has not named it before. */
    StageState get(int id, int attempt) {
        StageState stage = recent[id & (recent.length - 1)];
        if (stage == null || stage.id() != id || stage.attempt() != attempt) {
            stage = findOrAdd(id, attempt);
            recent[id & (recent.length - 1)] = stage;
        }
        return stage;
    }

    private StageState findOrAdd(int id, int attempt) {
        StageState later = null;
        StageState earlier = latest(id);
        while (earlier != null && earlier.attempt() > attempt) {
            later = earlier;
            earlier = earlier.earlierAttempt();
        }
        if (earlier != null && earlier.attempt() == attempt) {
            return earlier;
        }
        StageState stage = new StageState(id, attempt, store);
        StageState sibling = earlier != null ? earlier : later;
        if (sibling != null) {
            stage.described = sibling.described;
            stage.site = sibling.site;
            stage.firstRddId = sibling.firstRddId;
            stage.jobId = sibling.jobId;
            stage.query = sibling.query;
            stage.streamId = sibling.streamId;
        }
        stage.retried = later != null;
        if (earlier != null) {
            stage.follow(earlier);
            earlier.retried = true;
        }
        if (later == null) {
            latest.put(stage);
        } else {
            later.follow(stage);
        }
        return stage;
    }

    /** Returns the attempt that a job lists. */
    StageState listed(StageInfo info) {
        StageState stage = get(info.id, info.attempt);
        if (!stage.described) {
            CallSites.Lines lines = callSites.find(info.name, info.details);
            int[] packedRdds = store.shared(store.lineages.pack(info.rdds));
            stage.firstRddId = info.rdds.isEmpty() ? 0 : info.rdds.get(0).id;
            stage.site = store.site(
                    texts.clean(info.name),
                    lines.userCode(),
                    lines.callers(),
                    store.offsets(info.parentIds.toInts(), info.id),
                    packedRdds);
            stage.described = true;
        }
        if (!stage.ran() || stage.taskCount == 0) {
            stage.taskCount = info.tasks;
        }
        stage.setResourceProfileId(info.resourceProfileId);
        return stage;
    }

    /** Takes the start of a stage attempt that is known to run for a job, or for none (-1). */
    public StageState submittedFor(int jobId, StageInfo info) {
        StageState stage = submitted(info, info.submissionTime);
        stage.jobId = jobId;
        return stage;
    }

    StageState submitted(StageInfo info, long now) {
        StageState stage = listed(info);
        stage.taskCount = info.tasks;
        if (!stage.ran()) {
            stage.status = StageStatus.ACTIVE;
            stage.startTime = info.submissionTime > 0 ? info.submissionTime : now;
        }
        return stage;
    }

    StageState completed(StageInfo info, long now) {
        StageState stage = listed(info);
        if (info.submissionTime == 0 && info.failure == null && stage.tasks.size() == 0) {
            stage.status = StageStatus.SKIPPED;
            stage.startTime = 0;
            stage.endTime = 0;
            return stage;
        }
        if (!stage.ran() && info.submissionTime > 0) {
            droppedEvents.add(DroppedEvents.Kind.STAGE_START, info.id);
        }
        long end = info.completionTime > 0 ? info.completionTime : now;
        stage.startTime = info.submissionTime > 0 ? info.submissionTime : stage.ran() ? stage.startTime : end;
        ended(stage, info.failure == null ? null : texts.error(info.failure), end);
        return stage;
    }

    /** Takes the end of a stage attempt that ran; {@code failure} is null if it succeeded. */
    public void ended(StageState stage, @Nullable Failure failure, long now) {
        stage.endTime = Math.max(stage.startTime, now);
        stage.status = failure == null ? StageStatus.COMPLETE : StageStatus.FAILED;
        stage.setFailure(failure);
        stage.tasks.trim();
    }

    /** Returns the attempt that a task belongs to. */
    StageState ofTask(int id, int attempt, long launchTime) {
        StageState stage = get(id, attempt);
        if (!stage.ran()) {
            droppedEvents.add(DroppedEvents.Kind.STAGE_START, id);
            stage.status = StageStatus.ACTIVE;
            stage.startTime = launchTime;
        }
        return stage;
    }

    /** Returns the number of stages, however many attempts each has. */
    int count() {
        return latest.values().size();
    }

    /** Forgets some stages that have ended, and frees the rows of their tasks. */
    void forget(Predicate<StageState> unwanted) {
        latest.removeIf(unwanted);
        Arrays.fill(recent, null);
        store.rows = new PackedRows(StageTasks.COLUMNS);
        for (StageState stage : all()) {
            stage.tasks = stage.tasks.size() == 0 ? stage.tasks : stage.tasks.copyInto(store.rows);
        }
    }

    /** Returns every attempt, by id and attempt. */
    List<StageState> all() {
        List<StageState> lasts = latest.values();
        List<StageState> all = new ArrayList<>(lasts.size());
        for (int index = lasts.size() - 1; index >= 0; index--) {
            for (StageState stage = lasts.get(index); stage != null; stage = stage.earlierAttempt()) {
                all.add(stage);
            }
        }
        Collections.reverse(all);
        return all;
    }
}
