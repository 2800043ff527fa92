package io.sparktriage.internal.reader.listener;

import io.sparktriage.internal.model.Job;
import io.sparktriage.internal.model.Query;
import io.sparktriage.report.StageStatus;
import io.sparktriage.rule.TaskMetric;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What the listeners hold of one action: a query with those nested in it, or a job outside any query. */
final class HeldAction {
    private static final Pattern DIGITS = Pattern.compile("\\d+");
    /** The statements of a loop differ only in their values, which come late in the text. */
    private static final int NAME_CHARACTERS = 40;

    /** Tells it from every other action; see {@link #idOf}. */
    final long id;

    final List<StageState> stages = new ArrayList<>(2);
    private @Nullable QueryState root;
    private long startTime = Long.MAX_VALUE;
    private long endTime;
    private boolean routine = true;

    private HeldAction(long id) {
        this.id = id;
    }

    /** Returns the id of the action that a query belongs to or, if there is no query, that a job is. */
    static long idOf(@Nullable Query query, int jobId) {
        return query != null ? query.rootId() : -2L - jobId;
    }

    /** Returns the actions that these make up, by their start. */
    static List<HeldAction> group(List<QueryState> queries, List<Job> jobs, List<StageState> stages) {
        Map<Long, HeldAction> byId = new HashMap<>();
        for (QueryState query : queries) {
            byId.computeIfAbsent(query.rootId, HeldAction::new).add(query);
        }
        for (Job job : jobs) {
            byId.computeIfAbsent(idOf(job.query(), job.id()), HeldAction::new)
                    .ran(job.startTime(), job.endTime(), job.ended() && job.failure() == null);
        }
        for (StageState stage : stages) {
            HeldAction action = byId.get(idOf(stage.query, stage.jobId));
            if (action != null) {
                action.add(stage);
            }
        }
        List<HeldAction> actions = new ArrayList<>(byId.values());
        actions.sort(Comparator.comparingLong((HeldAction action) -> action.startTime)
                .thenComparingLong(action -> action.id));
        return actions;
    }

    private void add(QueryState query) {
        root = root == null || query.id() == id ? query : root;
        // Only the longest queries still have their plan, and the rules on queries need those.
        ran(query.startTime, query.endTime, query.ended && query.failure == null && query.root == null);
    }

    private void add(StageState stage) {
        stages.add(stage);
        boolean whole = stage.status == StageStatus.COMPLETE
                && stage.attempt() == 0
                && !stage.retried
                && stage.tasks.size() == stage.taskCount
                && stage.taskFailures().isEmpty();
        routine &= whole || stage.status == StageStatus.SKIPPED;
    }

    private void ran(long from, long to, boolean uneventful) {
        startTime = Math.min(startTime, from);
        endTime = Math.max(endTime, to);
        routine &= uneventful;
    }

    /** Returns whether it has ended with no failure of any kind, so that the report could do without it. */
    boolean isRoutine() {
        return routine;
    }

    long durationMs() {
        return Math.max(1, endTime - startTime);
    }

    /** Returns what the rounds of one loop, or the batches of one stream, have in common. */
    String origin() {
        if (root != null) {
            return root.userCode + " " + withoutNumbers(root.description);
        }
        if (stages.isEmpty()) {
            return "";
        }
        StageState last = stages.get(stages.size() - 1);
        return last.userCode() + " " + last.streamId + " " + withoutNumbers(last.site.name());
    }

    /** Returns what two actions of one origin share if they resemble each other. Their durations are within a factor of two. */
    String shape() {
        boolean spilled = stages.stream().anyMatch(stage -> stage.tasks.sum(TaskMetric.DISK_SPILLED_BYTES) > 0);
        return stages.size() + " " + Long.highestOneBit(durationMs()) + " " + spilled;
    }

    private static String withoutNumbers(String name) {
        String words = DIGITS.matcher(name).replaceAll("");
        return words.substring(0, Math.min(words.length(), NAME_CHARACTERS));
    }
}
