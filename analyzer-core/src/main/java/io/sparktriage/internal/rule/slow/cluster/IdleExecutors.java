package io.sparktriage.internal.rule.slow.cluster;

import io.sparktriage.internal.fact.driver.CollectedResult;
import io.sparktriage.internal.fact.driver.InteractiveSessions;
import io.sparktriage.internal.fact.plan.Action;
import io.sparktriage.internal.fact.settings.Role;
import io.sparktriage.internal.fact.timeline.Span;
import io.sparktriage.internal.fact.timeline.Timeline;
import io.sparktriage.internal.model.Application;
import io.sparktriage.internal.model.ClusterManager;
import io.sparktriage.internal.model.Query;
import io.sparktriage.internal.model.Stage;
import io.sparktriage.internal.rule.Chart;
import io.sparktriage.internal.rule.Check;
import io.sparktriage.internal.rule.Context;
import io.sparktriage.internal.rule.FindingBuilder;
import io.sparktriage.internal.rule.Fix;
import io.sparktriage.internal.rule.Results;
import io.sparktriage.internal.rule.stage.QueryNames;
import io.sparktriage.internal.rule.stage.SharedFacts;
import io.sparktriage.internal.text.Units;
import io.sparktriage.report.Severity;
import io.sparktriage.rule.Rule;
import io.sparktriage.rule.Threshold;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Cores that were held with nothing to do, and stages that waited for cores. */
public final class IdleExecutors extends Check {
    private static final Threshold LEAST_MS = new Threshold(
            "idle-executors.least-ms",
            30_000,
            "The wall time of idling, or of waiting for executors, from which this is a warning");
    private static final Threshold SHARE = new Threshold(
            "idle-executors.share",
            0.25,
            "The share of the core time (for a wait, of the wall time) from which this is a warning");
    private static final Threshold SPARE_CORE_MS = new Threshold(
            "idle-executors.spare-core-ms",
            1_800_000,
            "The core time of executors that no job needed from which this is a warning");
    private static final Rule RULE = new Rule(
            "idle-executors",
            Rule.Category.SLOW,
            "Executors were held with nothing to do, because only the driver was working or because the"
                    + " jobs were too small for the cluster. If the driver had just collected many rows, the"
                    + " finding names that call. The rule also finds stages that waited for executors.",
            "Move the driver's work into Spark, turn on dynamic allocation, or ask for fewer executors."
                    + " If stages waited, look at the cluster's queue.",
            List.of(LEAST_MS, SHARE, SPARE_CORE_MS));

    /** Shorter pauses between jobs are planning, and too short to give an executor back. */
    private static final long SHORTEST_GAP_MS = 10_000;
    /** What any application takes to get its first executors, and again to plan its first job. */
    private static final long START_UP_MS = 30_000;

    /** Spark does the same work on all cores, but not for nothing. */
    private static final double SAVING_IN_SPARK = 0.8;

    private static final String STOP = "Stop the session as soon as its last job is done.";
    private static final String IN_SPARK =
            "Move the work on those rows into Spark, with built-in functions or a function over partitions, and collect"
                    + " only the result. If it has to stay on the driver, look for a loop over the rows.";
    private static final String LOOK =
            "Find out what the driver does while no job runs, such as listing files or calling a service.";
    private static final String COMMITTING =
            "Write fewer files and partitions, or use a committer or a table format that renames nothing."
                    + " After a write's tasks, the driver moves the files into place and updates the metastore.";

    public IdleExecutors() {
        super(RULE, Chart.CORES_IN_RUN);
    }

    @Override
    public void run(Context context, Results results) {
        if (context.application().partial()) {
            results.notChecked(context.doubtAboutGaps());
            return;
        }
        if (context.application().executors().isEmpty()) {
            results.notChecked("the log names no executor");
            return;
        }
        List<Span> gaps = longGaps(context);
        boolean local = context.platform().manager() == ClusterManager.LOCAL;
        // A stream's gaps are its triggers, and only a smaller cluster makes them cheaper.
        boolean stream = !context.application().streamingQueries().isEmpty();
        Optional<FindingBuilder> oversupply = local
                ? Optional.empty()
                : Oversupply.find(context, RULE, stream ? List.of() : gaps, context.threshold(SPARE_CORE_MS));
        if (!stream || oversupply.isEmpty()) {
            driverOnly(
                    context,
                    gaps.stream().filter(gap -> !explained(context, gap)).toList(),
                    results);
        }
        if (!local) {
            waiting(context, results);
        }
        oversupply.ifPresent(results::add);
    }

    private static List<Span> longGaps(Context context) {
        Application application = context.application();
        return context.timeline().stages().spans(false, application.startTime(), application.endTime()).stream()
                .filter(gap ->
                        gap.length() >= (gap.from() == application.startTime() ? 2 * START_UP_MS : SHORTEST_GAP_MS))
                .toList();
    }

    /** Returns whether most of a gap went into planning or a loop, for which there are better cures. */
    private static boolean explained(Context context, Span gap) {
        return (SharedFacts.planningGaps(context).timeWithin(gap)
                                + SharedFacts.loops(context).timeWithin(gap))
                        * 2
                > gap.length();
    }

    private static void driverOnly(Context context, List<Span> gaps, Results results) {
        Application application = context.application();
        Timeline timeline = context.timeline();
        long idleMs = 0;
        long idleSlotMs = 0;
        Span longest = new Span(0, 0);
        for (Span gap : gaps) {
            long slotMs = timeline.slots().integral(gap.from(), gap.to())
                    - timeline.tasks().integral(gap.from(), gap.to());
            if (slotMs > 0) {
                idleMs += gap.length();
                idleSlotMs += slotMs;
                longest = gap.length() > longest.length() ? gap : longest;
            }
        }
        if (idleMs == 0) {
            return;
        }
        long idleCoreMs = idleSlotMs * timeline.coresPerTask();
        double share = (double) idleSlotMs
                / (double) Math.max(1, timeline.slots().integral(application.startTime(), application.endTime()));
        Stage next = firstAfter(context, longest.to());
        Action finishing = finishing(context, longest);
        boolean stream = !application.streamingQueries().isEmpty();
        // In a shell, the gap after a result is its user reading it.
        CollectedResult collected = stream || InteractiveSessions.isOne(context)
                ? null
                : CollectedResult.before(context, longest).orElse(null);
        FindingBuilder finding = collected != null
                ? afterCollecting(collected, longest)
                : new FindingBuilder(RULE, "Executors sat idle while no job ran")
                        .at(finishing != null ? finishing.userCode() : next == null ? null : next.userCode());
        finding.detail("Cores were held with no job for " + Units.duration(idleMs) + ": " + Units.coreTime(idleCoreMs)
                        + ", " + Units.percent(share) + " of all. "
                        + (longest.length() == idleMs
                                ? "That gap was "
                                : "The longest gap was " + Units.duration(longest.length()) + ", ")
                        + place(context, finishing, next) + ".")
                .evidence("driverOnlyMs", idleMs)
                .evidence("idleCoreMs", idleCoreMs)
                .evidence("idleShare", share)
                .evidence("longestGapMs", longest.length())
                .wastesCores(idleCoreMs);
        boolean local = context.platform().manager() == ClusterManager.LOCAL;
        // A stream is idle between its triggers by design, and a shell while its user types.
        boolean expected = stream || Oversupply.isTolerableInShell(context, idleCoreMs);
        if (!local && idleMs >= context.threshold(LEAST_MS) && share >= context.threshold(SHARE) && !expected) {
            finding.atLeast(Severity.WARNING);
        }
        boolean afterLastJob = !local && next == null && !context.stages().isEmpty();
        List<Fix> release = local ? List.of() : DynamicAllocation.releaseWhenIdle(context, longest);
        if (collected == null && finishing == null && !afterLastJob) {
            // Nothing shows what the driver did, so what can be done at once comes first.
            release.forEach(finding::fix);
            finding.fix(LOOK);
        } else {
            // A short report shows one fix, and it has to account for the settings under it.
            Fix onDriver = Fix.of(collected != null ? IN_SPARK : finishing != null ? COMMITTING : STOP);
            finding.fix(release.isEmpty() ? onDriver : onDriver.then(release.get(0)));
            release.stream().skip(1).forEach(finding::fix);
        }
        results.add(finding);
    }

    /** The log does not show what the driver did with the rows, so this is never more than a warning. */
    private static FindingBuilder afterCollecting(CollectedResult collected, Span gap) {
        String size = collected.rows() > 0 ? Units.count(collected.rows(), "row") : Units.bytes(collected.bytes());
        return new FindingBuilder(
                        RULE,
                        "The driver worked alone for " + Units.duration(gap.length()) + " after "
                                + collected.action().call() + "() gave it " + size)
                .at(collected.action().userCode())
                .evidence("collectedBytes", collected.bytes())
                .delaysApplication((long) (SAVING_IN_SPARK * (double) gap.length()))
                .atMost(Severity.WARNING);
    }

    private static String place(Context context, @Nullable Action finishing, @Nullable Stage next) {
        Query unfinished = finishing == null ? null : finishing.query();
        if (unfinished != null) {
            return "inside the " + QueryNames.of(context, unfinished) + ", after its last stage";
        }
        if (next == null) {
            return context.stages().isEmpty() ? "with no job at all" : "after the last job";
        }
        Query query = next.query();
        return query == null ? "before stage " + next.id() : "before the " + QueryNames.of(context, query);
    }

    private static void waiting(Context context, Results results) {
        Application application = context.application();
        long waitedMs = 0;
        long beyondStartUpMs = 0;
        for (Span wait : context.timeline().waitsForExecutors(application.startTime(), application.endTime())) {
            waitedMs += wait.length();
            beyondStartUpMs += Math.max(0, wait.length() - START_UP_MS);
        }
        if (beyondStartUpMs == 0) {
            return;
        }
        boolean large = beyondStartUpMs >= context.threshold(LEAST_MS)
                && waitedMs >= context.threshold(SHARE) * application.durationMs();
        results.add(new FindingBuilder(RULE, "Stages waited for executors")
                .detail("For " + Units.duration(waitedMs)
                        + " a stage was submitted and the application had no executor.")
                .evidence("waitingMs", waitedMs)
                .delaysApplication(beyondStartUpMs)
                .atMost(large ? Severity.CRITICAL : Severity.INFO)
                .fix("Look at the queue's quota and the free nodes. The cluster had no room for an executor of "
                        + Units.bytes(context.container(Role.EXECUTOR).total())
                        + ", or was slow to start one. Smaller executors are placed sooner."));
    }

    /** Returns the query that had written its output before a gap, and went on for most of it. */
    private static @Nullable Action finishing(Context context, Span gap) {
        return Action.all(context).stream()
                .filter(action -> action.query() != null
                        && action.query().ended()
                        && gap.overlap(new Span(action.startTime(), action.endTime())) * 2 > gap.length()
                        && action.stages().stream().allMatch(stage -> stage.endTime() <= gap.from())
                        && action.stages().stream()
                                .anyMatch(stage -> stage.summary().outputBytes() > 0))
                .findFirst()
                .orElse(null);
    }

    private static @Nullable Stage firstAfter(Context context, long time) {
        return context.stages().stream()
                .filter(stage -> stage.startTime() >= time)
                .min(Comparator.comparingLong(Stage::startTime))
                .orElse(null);
    }
}
