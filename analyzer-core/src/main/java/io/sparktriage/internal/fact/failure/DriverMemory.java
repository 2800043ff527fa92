package io.sparktriage.internal.fact.failure;

import io.sparktriage.internal.fact.Facts;
import io.sparktriage.internal.fact.heap.Jvm;
import io.sparktriage.internal.fact.heap.MatchedGcLogs;
import io.sparktriage.internal.fact.settings.Role;
import io.sparktriage.internal.model.Application;
import io.sparktriage.internal.model.Excerpt;
import io.sparktriage.internal.model.Executor;
import io.sparktriage.internal.model.LoggedError;
import io.sparktriage.internal.model.Stage;
import io.sparktriage.internal.model.TaskFailure;
import io.sparktriage.internal.model.failure.Clue;
import io.sparktriage.internal.model.failure.Failure;
import io.sparktriage.internal.model.failure.Fault;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The driver's own OutOfMemoryError. It often strikes a service thread, and the job then fails on a timeout or a lost
 * result, which are only its symptoms.
 *
 * @param survived whether a job that began after it succeeded
 * @param inTask whether a task in the driver's JVM threw it, as in local mode
 */
record DriverMemory(
        Failure error,
        long time,
        boolean proven,
        boolean survived,
        boolean inTask,
        @Nullable Excerpt excerpt) {
    /** A JVM stalls in full collections for up to this long before it gives up. */
    private static final long THRASHING_MS = 180_000;

    /** Returns it, or null if nothing shows one. */
    static @Nullable DriverMemory of(Facts facts, List<Abort> aborts) {
        Application application = facts.application();
        boolean local = Role.runningTasks(facts.platform()) == Role.DRIVER;
        LoggedError logged = application.text().ofDriver(LoggedError.Kind.FATAL);
        if (logged != null) {
            // Spark turns one that strikes a broadcast into an error that says more.
            LoggedError uncaught = application.text().ofDriver(LoggedError.Kind.UNCAUGHT);
            Failure error = Stream.concat(
                            aborts.stream().map(Abort::error),
                            Stream.ofNullable(uncaught).map(thrown -> thrown.failure()))
                    .filter(other -> other.fault() == Fault.BROADCAST_MEMORY)
                    .findFirst()
                    .orElse(logged.failure());
            boolean survived = application.jobs().stream()
                    .anyMatch(job -> job.startTime() > logged.time() + 1000 && job.ended() && job.failure() == null);
            return new DriverMemory(
                    error,
                    logged.time(),
                    true,
                    survived,
                    local && isTasks(logged.failure(), application),
                    logged.excerpt());
        }
        Optional<String> banner = MatchedGcLogs.of(facts)
                .find(Executor.DRIVER)
                .filter(Jvm::ranOutOfHeap)
                .flatMap(jvm -> jvm.run().outOfMemoryError());
        if (banner.isPresent()) {
            return new DriverMemory(
                    Failure.of(Fault.HEAP, banner.get()), application.endTime(), true, false, local, null);
        }
        return application.text().driverSeen() ? null : suspected(aborts);
    }

    /** Results that the driver first cannot fetch and then cannot read are all that an event log shows of it. */
    private static @Nullable DriverMemory suspected(List<Abort> aborts) {
        for (Abort abort : aborts) {
            Stage stage = abort.stage();
            if (stage != null
                    && abort.error().shows(Clue.RESULT_UNREADABLE)
                    && stage.taskFailures().stream()
                            .anyMatch(failure -> failure.kind() == TaskFailure.Kind.RESULT_LOST)) {
                return new DriverMemory(
                        Failure.of(Fault.HEAP, "")
                                .with(Clue.RECEIVING_RESULT)
                                .at(abort.error().chain().places()),
                        abort.time(),
                        false,
                        false,
                        false,
                        null);
            }
        }
        return null;
    }

    /** Returns whether a failure is only its symptom. */
    boolean explains(Failure failure, long when, boolean onDriver) {
        if (when < time - THRASHING_MS || (survived && when > time + THRASHING_MS)) {
            return false;
        }
        return switch (failure.fault()) {
            case HEARTBEAT, BROADCAST_TIMEOUT -> proven;
            case DISCONNECTED, EXITED -> proven && !survived && when >= time;
            case EXCEPTION ->
                failure.shows(Clue.DRIVER_STALLED) || (onDriver && excerpt != null && !survived && when >= time);
            default -> false;
        };
    }

    /** A stack trace that is cut short does not show its thread, but a task that failed with the same error does. */
    private static boolean isTasks(Failure error, Application application) {
        return error.shows(Clue.ON_TASK_THREAD)
                || application.stages().stream()
                        .flatMap(stage -> stage.taskFailures().stream())
                        .anyMatch(task -> task.error().headline().equals(error.headline()));
    }
}
