package io.sparktriage.internal.fact.failure;

import io.sparktriage.internal.fact.heap.Jvm;
import io.sparktriage.internal.fact.heap.MatchedGcLogs;
import io.sparktriage.internal.model.Excerpt;
import io.sparktriage.internal.model.Executor;
import io.sparktriage.internal.model.Stage;
import io.sparktriage.internal.model.TaskFailure;
import io.sparktriage.internal.model.failure.Failure;
import io.sparktriage.internal.model.failure.Fault;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One cause, with all that followed from it: executors lost, tasks failed, stages run again, jobs aborted. */
public final class Incident {
    private final String key;
    private final boolean onDriver;
    private final List<ExecutorRemoval> removals = new ArrayList<>();
    private final Map<Stage, StageLoss> stageLosses = new LinkedHashMap<>();
    private final List<Abort> aborts = new ArrayList<>();
    private final Set<String> inputs = new TreeSet<>();
    private final Tally taskFailures = new Tally();
    private final Tally fetchFailures = new Tally();
    private final Tally reruns = new Tally();
    private Failure error;
    private boolean printedLast;
    private boolean endsLog;
    private boolean proven;
    private @Nullable Stage fatalStage;
    private @Nullable Excerpt excerpt;
    private @Nullable Failure uncaught;

    /** How often something happened, and when. */
    public static final class Tally {
        private int count;
        private long first = Long.MAX_VALUE;
        private long last = Long.MIN_VALUE;
        private boolean proven;

        void add(long time, boolean certain) {
            count++;
            first = Math.min(first, time);
            last = Math.max(last, time);
            proven |= certain;
        }

        public int count() {
            return count;
        }

        public long firstTime() {
            return first;
        }

        /** Returns whether the log ties at least one of them to the cause beyond doubt. */
        public boolean proven() {
            return proven;
        }
    }

    /** What the cause did to one stage attempt. */
    public static final class StageLoss {
        final List<TaskFailure> failures = new ArrayList<>();
        final List<TaskFailure> fetchFailures = new ArrayList<>();
        long wastedTaskMs;
        long delayMs;

        /** Returns the tasks that failed on the cause itself. */
        public List<TaskFailure> failures() {
            return failures;
        }

        public List<TaskFailure> fetchFailures() {
            return fetchFailures;
        }

        /** Returns the time of the tasks whose work was thrown away or had to be done again. */
        public long wastedTaskMs() {
            return wastedTaskMs;
        }

        public long delayMs() {
            return delayMs;
        }
    }

    Incident(String key, Failure error, boolean onDriver) {
        this.key = key;
        this.error = error;
        this.onDriver = onDriver;
    }

    /** Returns what tells it from the application's other incidents. */
    public String key() {
        return key;
    }

    public Fault fault() {
        return error.fault();
    }

    /** Returns its most telling text. */
    public Failure error() {
        return error;
    }

    /** Returns whether the error arose on the driver, outside any task. */
    public boolean onDriver() {
        return onDriver;
    }

    /** Returns whether the log states the fault at least once, rather than only suggesting it. */
    public boolean proven() {
        return proven;
    }

    /** Returns the line of a text log that shows it. */
    public @Nullable Excerpt excerpt() {
        return excerpt;
    }

    /** Returns the exception with which it ended the driver's own code or the submission, where a text log shows that. */
    public @Nullable Failure uncaught() {
        return uncaught;
    }

    /** Returns the files that its tasks were reading when they failed, as far as their executors' logs prove that. */
    public Set<String> inputs() {
        return inputs;
    }

    /** Returns whether the driver printed it after its last job, with nothing in its log to show its exit code. */
    public boolean printedLast() {
        return printedLast;
    }

    /** Returns the executors that it ended, in order of time. */
    public List<ExecutorRemoval> removals() {
        return removals;
    }

    public Map<Stage, StageLoss> stageLosses() {
        return stageLosses;
    }

    /** Returns what it failed, in order of time. */
    public List<Abort> aborts() {
        return aborts;
    }

    public Tally taskFailures() {
        return taskFailures;
    }

    public Tally fetchFailures() {
        return fetchFailures;
    }

    /** Returns the stage attempts that ran because of it. */
    public Tally reruns() {
        return reruns;
    }

    /** Returns the stage in which it struck: the one that ended the application, else the one it hit most. */
    public @Nullable Stage stage() {
        StageLoss fatal = stageLosses.get(fatalStage);
        if (fatal != null && !fatal.failures.isEmpty()) {
            return fatalStage;
        }
        Comparator<StageLoss> byFailures = Comparator.<StageLoss>comparingInt(loss -> loss.failures.size())
                .thenComparingInt(loss -> loss.fetchFailures.size());
        return stageLosses.entrySet().stream()
                .max(Map.Entry.comparingByValue(byFailures))
                .map(Map.Entry::getKey)
                .orElse(null);
    }

    /** Returns the first of its JVMs whose GC log ends with a heap full of live data. */
    public Optional<Jvm> saturatedJvm(MatchedGcLogs jvms) {
        Stream<String> throwers = stageLosses.values().stream()
                .flatMap(loss -> loss.failures.stream())
                .map(TaskFailure::executorId);
        Stream<String> ids = onDriver
                ? Stream.of(Executor.DRIVER)
                : Stream.concat(
                        removals.stream().map(removal -> removal.executor().id()), throwers);
        return ids.distinct()
                .flatMap(id -> jvms.find(id).stream())
                .filter(Jvm::saturatedNearEnd)
                .findFirst();
    }

    /** Returns whether any work was lost to it. */
    public boolean didHarm() {
        return !stageLosses.isEmpty() || !aborts.isEmpty();
    }

    /** Returns when it first failed a task or an executor; the largest time if it did neither. */
    public long firstTime() {
        return Math.min(
                taskFailures.first,
                removals.isEmpty() ? Long.MAX_VALUE : removals.get(0).time());
    }

    long lastTime() {
        return Math.max(
                taskFailures.last,
                removals.isEmpty()
                        ? Long.MIN_VALUE
                        : removals.get(removals.size() - 1).time());
    }

    /** Notes one more account of the fault, and keeps the one that says most. */
    void witness(Failure account, boolean certain) {
        proven |= certain;
        if ((error.type().isEmpty() && !account.type().isEmpty())
                || (error.userFrame() == null && account.userFrame() != null)) {
            error = account;
        }
    }

    /** ErrorMessages differ from one failure to the next, and the one worth quoting is the one that ended a job. */
    void quote(Failure abort) {
        if (fault() == Fault.EXCEPTION
                && abort.type().equals(error.type())
                && !abort.message().isEmpty()
                && !abort.message().equals(error.message())) {
            error = abort.as(fault()).at(error.chain().places());
        }
    }

    StageLoss loss(Stage stage) {
        return stageLosses.computeIfAbsent(stage, unused -> new StageLoss());
    }

    /** Takes a fuller account of the same error. */
    void restate(Failure account) {
        error = account;
    }

    /** Returns whether the driver's log ends with it, and does not show what came of it. */
    public boolean endsLog() {
        return endsLog;
    }

    void endedLog() {
        endsLog = true;
    }

    void wasPrintedLast() {
        printedLast = true;
    }

    void shownBy(Excerpt line) {
        excerpt = excerpt == null ? line : excerpt;
    }

    void endedDriver(Failure exception) {
        uncaught = exception;
    }

    void ended(@Nullable Stage stage) {
        fatalStage = stage;
    }
}
