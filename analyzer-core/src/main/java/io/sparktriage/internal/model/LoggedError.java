package io.sparktriage.internal.model;

import io.sparktriage.internal.model.failure.Failure;

/**
 * An error that a text log shows.
 *
 * @param jvm an executor's id, or {@code driver}; empty for a task's
 */
public record LoggedError(Kind kind, String jvm, long time, Failure failure, Excerpt excerpt) {
    /** What the log proves about the error. */
    public enum Kind {
        /** Nothing caught it: it ended the driver's own code, the submission, or an executor's start. */
        UNCAUGHT,
        /** The cluster manager's account of why the application failed. */
        VERDICT,
        /** The JVM ran out of memory of some kind, in any thread. */
        FATAL,
        /** The JVM itself crashed. */
        CRASH,
        /** A task failed with this error. */
        TASK,
        /** A task failed with this error while reading a file. The excerpt's text is the file's path. */
        INPUT,
        /** The cluster manager's account of an executor's end. */
        REMOVAL,
        /** The driver's log, or the only log, ends with this error, and shows neither that it was handled nor that it ended the program. */
        LAST,
        /** The driver refused results for their size, whatever ended the job. */
        RESULTS_TOO_LARGE,
        /** The error was printed, and the program may well have handled it. */
        PRINTED
    }

    public boolean onDriver() {
        return jvm.equals(Executor.DRIVER);
    }
}
