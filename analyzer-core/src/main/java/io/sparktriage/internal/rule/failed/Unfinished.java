package io.sparktriage.internal.rule.failed;

import io.sparktriage.internal.fact.failure.FailureAnalysis;
import io.sparktriage.internal.fact.failure.FinalStatus;
import io.sparktriage.internal.fact.failure.UnfinishedTasks;
import io.sparktriage.internal.fact.heap.Jvm;
import io.sparktriage.internal.fact.heap.MatchedGcLogs;
import io.sparktriage.internal.fact.settings.Role;
import io.sparktriage.internal.model.ClusterManager;
import io.sparktriage.internal.model.Executor;
import io.sparktriage.internal.model.Job;
import io.sparktriage.internal.model.Stage;
import io.sparktriage.internal.model.TextEvidence;
import io.sparktriage.internal.rule.Chart;
import io.sparktriage.internal.rule.Check;
import io.sparktriage.internal.rule.Context;
import io.sparktriage.internal.rule.FindingBuilder;
import io.sparktriage.internal.rule.Results;
import io.sparktriage.internal.rule.failed.incident.IncidentContext;
import io.sparktriage.internal.rule.failed.incident.StatedEnd;
import io.sparktriage.internal.text.Units;
import io.sparktriage.report.ApplicationStatus;
import io.sparktriage.report.Severity;
import io.sparktriage.report.StageStatus;
import io.sparktriage.rule.Rule;
import io.sparktriage.rule.TaskMetric;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** The log stops, or the application was stopped, with no failure to explain it. */
public final class Unfinished extends Check {
    /** This rule's id: the root cause of an end that nothing else explains. */
    public static final String ID = "unfinished";

    private static final Rule RULE = new Rule(
            ID,
            Rule.Category.FAILED,
            "The log has no end; or the application was stopped, or exited with a failure, and no error says why; or it took more than one attempt.",
            "What was running, the task that hung if one did, and where to look next.",
            List.of());

    private static final double FULL_HEAP = 0.9;
    /** Results take several times their serialized size in the driver's heap. */
    private static final double LARGE_RESULTS = 0.25;

    public Unfinished() {
        super(RULE, Chart.STAGES);
    }

    @Override
    public void run(Context context, Results results) {
        FinalStatus finalStatus = FailureAnalysis.of(context).finalStatus();
        if (finalStatus.status() == ApplicationStatus.COMPLETED) {
            laterAttempt(context).ifPresent(results::add);
            return;
        }
        if (context.application().text().outcome() == TextEvidence.Outcome.RUNNING) {
            List<Job> running = context.application().jobs().stream()
                    .filter(job -> !job.ended())
                    .toList();
            lastTasks(context, activeStages(context, running))
                    .filter(UnfinishedTasks::stuck)
                    .ifPresent(last -> results.add(stuckTask(last, ", and is still running")));
            return;
        }
        if (finalStatus.cause() != null) {
            return;
        }
        Optional<FindingBuilder> stated = StatedEnd.describe(rule(), context);
        boolean stopped = finalStatus.status() == ApplicationStatus.FAILED;
        if (!finalStatus.cutShort().isEmpty()) {
            results.add(underRunningJobs(context, finalStatus.cutShort(), stopped, stated));
        } else if (stated.isPresent()) {
            results.add(stated.get());
        } else if (stopped) {
            results.add(byExitCode(context));
        } else if (context.application().text().alone()) {
            results.add(new FindingBuilder(RULE, "The logs show no end of the application")
                    .detail(
                            context.application().text().driverSeen()
                                    ? "It may still be running, the driver may have been killed, or its log is cut or leaves out INFO lines."
                                    : "The driver's own log is not among them.")
                    .fix("Look at " + IncidentContext.whereToLook(context) + ".")
                    .atMost(Severity.INFO));
        } else {
            results.add(new FindingBuilder(RULE, "The log has no end, and no job was running when it stops")
                    .detail(
                            context.platform().manager() == ClusterManager.DATABRICKS
                                    ? "That is usual on Databricks."
                                    : "The application may still be running, or was killed while idle.")
                    .fix("Look at " + IncidentContext.whereToLook(context) + ", if it should have ended.")
                    .atMost(Severity.INFO));
        }
    }

    /** A shell gives the end of a process by a signal as 128 plus the signal's number. */
    private static FindingBuilder byExitCode(Context context) {
        int code = context.application().exitCode();
        boolean logSeen = context.application().text().driverSeen();
        FindingBuilder finding = switch (code) {
            case 137 ->
                new FindingBuilder(RULE, "The driver was killed by SIGKILL (exit code 137), and left no error")
                        .detail(
                                "The usual sender is the kernel's OOM killer. A person or a scheduler's time limit may also have sent it.")
                        .fix(
                                "Run dmesg on the driver's host, and look for the OOM killer. If it is there, hold less on the driver, or give its host or container more memory.");
            case 130, 143 ->
                new FindingBuilder(
                                RULE,
                                "The driver was stopped from outside, by " + (code == 130 ? "SIGINT" : "SIGTERM")
                                        + " (exit code " + code + ")")
                        .fix("Find out who stopped it: a person, or a scheduler's time limit.");
            case 134, 139 ->
                new FindingBuilder(RULE, "The driver's process crashed (exit code " + code + ")")
                        .detail("That is an abort or a segmentation fault, usually in native code.")
                        .fix(
                                "Read the hs_err_pid file in the driver's working directory, which names the library that crashed.");
            default ->
                new FindingBuilder(
                                RULE,
                                "The driver stopped with exit code " + code + ", and "
                                        + (logSeen ? "no error in its log says" : "no job or query records") + " why")
                        .detail(
                                logSeen
                                        ? "A call to exit leaves no error."
                                        : "The error arose outside Spark's jobs, and the event log does not keep those.")
                        .fix(
                                logSeen
                                        ? "Look for where the program exits with that code, and at what it printed last."
                                        : "Read the end of the driver's log, or pass it with --logs.");
        };
        return finding.evidence("exitCode", code);
    }

    /** A cluster manager starts an application again only after a failure. */
    private static Optional<FindingBuilder> laterAttempt(Context context) {
        String attempt = context.application().attemptId();
        if (attempt == null || !attempt.matches("[2-9]|[1-9]\\d{1,3}")) {
            return Optional.empty();
        }
        return Optional.of(
                new FindingBuilder(RULE, "This is attempt " + attempt + ", so the attempt before it ended badly")
                        .detail(
                                context.application().text().driverSeen()
                                        ? "What that attempt had written, this one may have written again."
                                        : "If the driver's own code failed then, it may have failed now too, and no event log shows that.")
                        .fix(
                                context.application().text().driverSeen()
                                        ? "Analyze the earlier attempt's log by itself for the cause."
                                        : "Pass the output of yarn logs with --logs.")
                        .atLeast(Severity.WARNING));
    }

    private static List<Stage> activeStages(Context context, List<Job> jobs) {
        return jobs.stream()
                .flatMap(job -> job.stageIds().stream())
                .distinct()
                .map(context::stage)
                .filter(Objects::nonNull)
                .filter(stage -> stage.summary().status() != StageStatus.COMPLETE)
                .toList();
    }

    private static Optional<UnfinishedTasks> lastTasks(Context context, List<Stage> active) {
        return active.stream()
                .map(stage -> UnfinishedTasks.of(context, stage))
                .filter(Objects::nonNull)
                .max(Comparator.comparingLong(UnfinishedTasks::ranMs));
    }

    private static FindingBuilder stuckTask(UnfinishedTasks last, String ending) {
        FindingBuilder finding = new FindingBuilder(RULE, HangWording.summary(last) + ending).stage(last.stage());
        return HangWording.addStuck(finding, last).atLeast(Severity.WARNING);
    }

    private static FindingBuilder underRunningJobs(
            Context context, List<Job> jobs, boolean stopped, Optional<FindingBuilder> stated) {
        List<Stage> active = activeStages(context, jobs);
        Optional<UnfinishedTasks> last = lastTasks(context, active);
        String lookAt = IncidentContext.whereToLook(context) + ".";
        if (last.isPresent() && last.get().stuck()) {
            FindingBuilder finding =
                    stuckTask(last.get(), stopped ? ", until the application was stopped" : ", until the log stops");
            stated.ifPresent(end -> finding.detail(end.summary() + "."));
            return finding.evidence("runningJobs", jobs.size())
                    .fix("Find out what ended the application, if anything did: look at " + lookAt);
        }
        String running = Units.list("job", jobs.stream().map(Job::id).toList()) + (jobs.size() > 1 ? " were" : " was")
                + " still running";
        FindingBuilder finding = stated.map(end -> end.detail("At that point " + running + "."))
                .orElseGet(() -> new FindingBuilder(
                        RULE, (stopped ? "The application was shut down while " : "The log stopped while ") + running));
        active.forEach(finding::stage);
        // The times of a text log state no time zone.
        boolean mayStillRun = !stopped && !context.application().text().alone();
        if (mayStillRun && last.isPresent()) {
            finding.detail(HangWording.stillRunning(last.get()));
        } else if (!active.isEmpty()) {
            finding.detail(progress(context, active.get(0)));
        }
        if (stated.isPresent()) {
            return finding;
        }
        if (!driverMemory(context, active, finding)) {
            finding.detail(
                    stopped
                            ? "The log does not say why: a kill, a time limit and an error in the driver all look like this."
                            : "It may still be running, the driver may have died, or the log was copied early.");
        }
        if (mayStillRun) {
            finding.detail("Its last event is from "
                    + HangWording.clock(context.application().endTime())
                    + ". Spark writes a running stage's task events late, so a hung task may not show.");
        }
        String ifRunning = "Take a thread dump if the application still runs and makes no progress: "
                + HangWording.threadDump(
                        last.map(tasks -> tasks.executor().id()).orElse("")) + ". If it has ended, look at ";
        return finding.evidence("runningJobs", jobs.size())
                .fix((stopped ? "Look at " : ifRunning) + lookAt)
                .atLeast(Severity.WARNING);
    }

    private static String progress(Context context, Stage stage) {
        // A text log above the info level shows no task that is still running.
        if (!context.application().text().alone()
                && stage.tasks().size() == 0
                && context.timeline().slots().max(stage.startTime(), stage.endTime()) == 0) {
            return "Stage " + stage.id() + " had waited " + Units.duration(stage.endTime() - stage.startTime())
                    + " for an executor.";
        }
        return "Stage " + stage.id() + " had finished "
                + Units.count(stage.summary().numCompleteTasks()) + " of "
                + Units.count(stage.summary().numTasks(), "task") + ".";
    }

    /** A driver that runs out of heap cannot log it, so what it was holding is the only sign. */
    private static boolean driverMemory(Context context, List<Stage> active, FindingBuilder finding) {
        long heap = context.container(Role.DRIVER).heap();
        long results = active.stream()
                .mapToLong(stage -> stage.tasks().sum(TaskMetric.RESULT_BYTES))
                .sum();
        long peak = context.application().driverMemory().heap();
        String suspicion = "The driver may have run out of its " + Units.bytes(heap) + " heap: ";
        if ((double) results >= LARGE_RESULTS * (double) heap) {
            finding.detail(suspicion + "it had collected " + Units.bytes(results) + " of results.");
            return true;
        }
        if (MatchedGcLogs.of(context)
                .find(Executor.DRIVER)
                .filter(Jvm::saturatedNearEnd)
                .isPresent()) {
            finding.detail(suspicion + "its GC log ends with the heap full of live data.");
            return true;
        }
        if (peak <= heap && (double) peak >= FULL_HEAP * (double) heap) {
            finding.detail(suspicion + "it was sampled at " + Units.percent((double) peak / (double) heap) + ".");
            return true;
        }
        return false;
    }
}
