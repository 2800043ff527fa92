package io.sparktriage.internal.reader.textlog.attempt;

import io.sparktriage.internal.model.Excerpt;
import io.sparktriage.internal.model.Executor;
import io.sparktriage.internal.model.LoggedError;
import io.sparktriage.internal.model.TaskFailure;
import io.sparktriage.internal.model.TextEvidence;
import io.sparktriage.internal.model.failure.Clue;
import io.sparktriage.internal.model.failure.Failure;
import io.sparktriage.internal.model.failure.Fault;
import io.sparktriage.internal.reader.TextPool;
import io.sparktriage.internal.reader.textlog.jvm.ExecutorTasks;
import io.sparktriage.internal.reader.textlog.jvm.FailureMessage;
import io.sparktriage.internal.reader.textlog.jvm.JvmEnding;
import io.sparktriage.internal.reader.textlog.jvm.JvmLog;
import io.sparktriage.internal.reader.textlog.jvm.LoggedExecutors;
import io.sparktriage.internal.reader.textlog.jvm.LoggedSchedule;
import io.sparktriage.internal.reader.textlog.jvm.LoggedTasks;
import io.sparktriage.internal.reader.textlog.records.LineKind;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decides from all its JVMs' logs how an attempt ended, and collects the errors that can explain that end. */
public final class AttemptEnding {
    private static final int MOST_OF_EXECUTORS = 2000;

    /** A driver that logs for this long after an error, and has not begun to stop, went on from it. */
    private static final long WENT_ON_MS = 60_000;

    private final AttemptLogs attempt;
    private final JvmLog main;
    private final TextPool texts;
    private final long lastTime;
    /** When the driver logged its uncaught exception, or Long.MAX_VALUE. */
    private final long thrownTime;

    public final TextEvidence.Outcome outcome;

    /** The exception that ended the driver's own code or the submission. */
    public final @Nullable FailureMessage uncaught;

    public AttemptEnding(AttemptLogs attempt) {
        this.attempt = attempt;
        main = attempt.main();
        texts = attempt.budget().texts;
        lastTime = attempt.all().stream().mapToLong(jvm -> jvm.lastTime).max().orElse(0);
        TextEvidence.Outcome stated = attempt.driverSide().stream()
                .map(jvm -> jvm.ending.outcome)
                .filter(each -> each != TextEvidence.Outcome.UNSTATED)
                .findFirst()
                .orElse(TextEvidence.Outcome.UNSTATED);
        boolean streaming = main.schedule != null && !main.schedule.streams.isEmpty();
        outcome = stated == TextEvidence.Outcome.UNSTATED
                        && main.ending.signal != null
                        && !streaming
                        && !main.launch.clientMode
                ? TextEvidence.Outcome.KILLED
                : stated;
        FailureMessage thrown = outcome == TextEvidence.Outcome.SUCCEEDED ? null : findUncaught();
        thrownTime = thrown != null && thrown.timed() && thrown.file().startsWith(main.file)
                ? thrown.time()
                : Long.MAX_VALUE;
        uncaught = thrown == null ? null : fullestAccountOf(thrown);
    }

    public boolean ended() {
        return uncaught != null || outcome != TextEvidence.Outcome.UNSTATED || main.ending.ended;
    }

    /** Returns whether the logs show that the attempt failed by its own fault, rather than being cut off or killed. */
    boolean showsCause() {
        return outcome != TextEvidence.Outcome.SUCCEEDED
                && (uncaught != null
                        || attempt.driverSide().stream()
                                .anyMatch(jvm -> jvm.ending.crash != null
                                        || outOfMemory(jvm) != null
                                        || (jvm.ending.outcome == TextEvidence.Outcome.FAILED
                                                && jvm.ending.signal == null)));
    }

    /** Returns when the driver began to stop. Errors after that time are only effects of the stop. */
    public long stopTime() {
        return Math.min(Math.min(main.ending.stopTime, main.ending.forcedTime), thrownTime);
    }

    /** The client that submitted the application repeats the driver's exception, and may give more of its causes. */
    private FailureMessage fullestAccountOf(FailureMessage thrown) {
        FailureMessage fullest = thrown;
        for (JvmLog jvm : attempt.driverSide()) {
            fullest = fullest.orFuller(jvm.ending.uncaught);
        }
        return fullest;
    }

    private @Nullable FailureMessage findUncaught() {
        for (JvmLog jvm : attempt.driverSide()) {
            FailureMessage thrown = jvm.ending.uncaught != null ? jvm.ending.uncaught : jvm.ending.maybeUncaught;

            if (thrown != null
                    && !thrown.isAfter(jvm.ending.forcedTime)
                    && (jvm.ending.uncaught != null || endedTheProgram(thrown))) {
                return thrown;
            }
        }
        return attempt.all().size() == 1 && attempt.all().get(0).isFragment()
                ? attempt.all().get(0).ending.firstPrinted
                : null;
    }

    private boolean endedTheProgram(FailureMessage error) {
        LoggedSchedule schedule = main.schedule;
        if (error.timed() && schedule != null && schedule.lastJobStart > error.time()) {
            return false;
        }
        if (outcome == TextEvidence.Outcome.FAILED) {
            return error.timed() || main.ending.forcedTime == Long.MAX_VALUE;
        }
        // On Kubernetes spark-submit stops Spark itself, however the script ended.
        boolean wentOn = main.ending.stoppedByProgram
                && !error.isAfter(main.ending.stopTime)
                && !attempt.any(launch -> launch.kubernetes)
                && error.text().contains(LineKind.TRACEBACK_START);
        return !wentOn && (error.timed() || main.ending.signal == null);
    }

    /**
     * Returns the outcome and the errors as the model holds them.
     *
     * @param alone whether there is no event log
     * @param offset what to add to the logs' times to put them on the event log's clock
     * @param thrown the exception to give as uncaught, which an earlier attempt may have thrown
     */
    TextEvidence toModel(boolean alone, long offset, @Nullable FailureMessage thrown) {
        Errors errors = new Errors(offset);
        long end = main.lastTime == 0 ? lastTime : Math.min(main.ending.stopTime, main.lastTime + 999);
        // A printed stack trace has no timestamp. It came between the last logged line and the stop.
        // Beside an event log, a bare message may be a line of stdout that the program printed and went on from.
        boolean onlyMessage = !alone
                && thrown != null
                && thrown.equals(main.ending.firstPrinted)
                && !main.ending.firstPrintedHasFrames
                && main.ending.uncaught == null;
        errors.add(
                onlyMessage ? LoggedError.Kind.LAST : LoggedError.Kind.UNCAUGHT,
                Executor.DRIVER,
                thrown == null
                        ? null
                        : thrown.at(Math.max(end, thrown.equals(uncaught) && thrown.timed() ? thrown.time() : 0)),
                end);
        for (JvmLog jvm : attempt.driverSide()) {
            jvm.ending.verdicts.forEach(verdict -> errors.add(LoggedError.Kind.VERDICT, Executor.DRIVER, verdict, end));
            errors.add(
                    LoggedError.Kind.VERDICT,
                    Executor.DRIVER,
                    outcome == TextEvidence.Outcome.SUCCEEDED ? null : jvm.ending.signal,
                    end);
            if (!jvm.launch.clientMode && (jvm.driver || jvm.namedDriver || jvm.equals(main))) {
                errors.add(LoggedError.Kind.FATAL, Executor.DRIVER, outOfMemory(jvm), end);
            }
            // If the driver's log ends in order, a crash report beside it belongs to some other run.
            if (!jvm.launch.clientMode && (jvm.equals(main) || !main.ending.ended)) {
                errors.add(LoggedError.Kind.CRASH, Executor.DRIVER, jvm.ending.crash, end);
            }
        }
        FailureMessage printed = main.ending.printed;
        if (printed != null
                && (!printed.timed() || main.schedule == null || printed.time() >= main.schedule.lastJobStart)) {
            errors.add(LoggedError.Kind.PRINTED, Executor.DRIVER, printed, end);
        }
        errors.add(
                LoggedError.Kind.LAST,
                Executor.DRIVER,
                thrown == null
                        ? lastError(
                                alone && attempt.all().size() == 1
                                        ? attempt.all().get(0)
                                        : main)
                        : null,
                end);
        errors.add(LoggedError.Kind.RESULTS_TOO_LARGE, Executor.DRIVER, main.ending.resultsTooLarge, end);
        addExecutors(errors);
        addTasks(errors, main.schedule);
        addTasks(errors, attempt.executorsView());
        return new TextEvidence(alone, attempt.hasDriver(), outcome, List.copyOf(errors.all));
    }

    /**
     * Returns the error with which a JVM's log ends, if Spark did no more work after it. Where the log goes on to an orderly end or
     * a verdict, only an error of the program's own counts.
     */
    private @Nullable FailureMessage lastError(JvmLog jvm) {
        JvmEnding ending = jvm.ending;
        return Stream.of(ending.lastOwnError, ended() ? null : ending.lastError)
                .filter(Objects::nonNull)
                .filter(error -> error.timed()
                        ? error.time() >= ending.lastWorkTime
                                && Math.min(jvm.lastTime, ending.stopTime) - error.time() <= WENT_ON_MS
                        // An error in stdout cannot be placed among the lines of stderr.
                        : ending.lastWorkTime == 0 && !ended())
                .findFirst()
                .orElse(null);
    }

    private void addExecutors(Errors errors) {
        long stop = main.ending.stopTime;
        for (JvmLog jvm : attempt.executors()) {
            FailureMessage outOfMemory = outOfMemory(jvm);
            long end = jvm.lastTime == 0 ? Math.min(stop, lastTime) : Math.min(jvm.ending.stopTime, jvm.lastTime);
            if (errors.all.size() < MOST_OF_EXECUTORS) {
                boolean survived = outOfMemory != null
                        && outOfMemory.timed()
                        && jvm.lastTaskEnd > outOfMemory.time() + JvmEnding.SURVIVED_MS;
                errors.add(
                        LoggedError.Kind.FATAL,
                        LoggedExecutors.name(jvm.executorId),
                        survived ? null : outOfMemory,
                        end);
                errors.add(LoggedError.Kind.CRASH, LoggedExecutors.name(jvm.executorId), jvm.ending.crash, end);
                errors.add(
                        LoggedError.Kind.UNCAUGHT,
                        LoggedExecutors.name(jvm.executorId),
                        jvm.ending.uncaught != null ? jvm.ending.uncaught : jvm.ending.maybeUncaught,
                        end);
            }
        }
        attempt.loggedExecutors().stream()
                .filter(logged -> !logged.removals.isEmpty())
                .limit(MOST_OF_EXECUTORS)
                .forEach(logged -> logged.removals.forEach(removal ->
                        errors.add(LoggedError.Kind.REMOVAL, LoggedExecutors.name(logged.id), removal, lastTime)));
    }

    private void addTasks(Errors errors, @Nullable LoggedSchedule schedule) {
        if (schedule != null) {
            schedule.tasks.samples.values().forEach(sample -> errors.add(LoggedError.Kind.TASK, "", sample, lastTime));
            schedule.tasks.failedById.values().stream()
                    .filter(failed -> !failed.input().files().isEmpty())
                    .collect(Collectors.groupingBy(
                            failed -> LoggedSchedule.key(failed.numbers().stage, failed.numbers().index),
                            TreeMap::new,
                            Collectors.toList()))
                    .values()
                    .forEach(attempts -> addInput(errors, attempts));
        }
    }

    /** Adds the file that the failed attempts of one task were reading, if the logs prove it. */
    private static void addInput(Errors errors, List<LoggedTasks.Failed> attempts) {
        TaskFailure first = attempts.get(0).failure();
        String file = ExecutorTasks.Inputs.sharedBy(
                attempts.stream().map(LoggedTasks.Failed::input).toList());
        if (!file.isEmpty()) {
            errors.all.add(new LoggedError(
                    LoggedError.Kind.INPUT,
                    first.executorId(),
                    first.time() + errors.offset,
                    first.error(),
                    new Excerpt("", 0, file)));
        }
    }

    private static @Nullable FailureMessage outOfMemory(JvmLog jvm) {
        return jvm.ending.outOfMemory != null ? jvm.ending.outOfMemory : jvm.ending.outOfMemoryLine;
    }

    /**
     * Collects the errors. All text is masked again here, since a secret may have become known only later in the log.
     */
    private final class Errors {
        final List<LoggedError> all = new ArrayList<>();
        final long offset;

        Errors(long offset) {
            this.offset = offset;
        }

        private Failure parse(LoggedError.Kind kind, FailureMessage message) {
            String text = texts.failure(message.text());
            return switch (kind) {
                case VERDICT ->
                    attempt.driverSide().stream().anyMatch(jvm -> message.equals(jvm.ending.podEnd))
                            ? texts.exit(text).with(Clue.DRIVER_CONTAINER)
                            : texts.exit(text);
                case REMOVAL -> texts.exit(text);
                case CRASH ->
                    Failure.of(text.contains("insufficient memory") ? Fault.NATIVE_MEMORY : Fault.JVM_CRASH, text);
                default -> texts.error(text);
            };
        }

        void add(LoggedError.Kind kind, String jvm, @Nullable FailureMessage message, long timeIfUnknown) {
            Failure failure = message == null ? null : parse(kind, message);
            // The words of an OutOfMemoryError can also be a value that some other error quotes.
            if (message != null
                    && failure != null
                    && (kind != LoggedError.Kind.FATAL || failure.fault() != Fault.EXCEPTION)) {
                long time = message.timed() || lastTime == 0 ? message.time() : timeIfUnknown;
                all.add(new LoggedError(
                        kind,
                        jvm,
                        time + offset,
                        failure,
                        new Excerpt(
                                texts.clean(message.file(), TextPool.LONG),
                                message.line(),
                                texts.clean(message.quote().strip(), FailureMessage.LONGEST_QUOTE))));
            }
        }
    }
}
