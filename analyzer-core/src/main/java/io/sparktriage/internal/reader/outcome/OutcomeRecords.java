package io.sparktriage.internal.reader.outcome;

import io.sparktriage.internal.model.Application;
import io.sparktriage.internal.model.Excerpt;
import io.sparktriage.internal.model.Executor;
import io.sparktriage.internal.model.LoggedError;
import io.sparktriage.internal.model.TextEvidence;
import io.sparktriage.internal.model.TextEvidence.Outcome;
import io.sparktriage.internal.model.failure.Failure;
import io.sparktriage.internal.model.failure.Thrown;
import io.sparktriage.internal.reader.TextPool;
import io.sparktriage.internal.source.layout.IoFailures;
import io.sparktriage.source.LogSource;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Adds to an application what outcome records say of its driver's end. */
public final class OutcomeRecords {
    private static final int LONGEST_QUOTE = 300;

    private OutcomeRecords() {}

    /** Returns the application with its own records among some files. One that cannot be read costs only a warning. */
    public static Application addTo(Application application, List<LogSource> files, TextPool pool) throws IOException {
        Application result = application;
        for (LogSource file : files) {
            String name = pool.clean(file.name(), TextPool.LONG);
            try (InputStream bytes = file.open()) {
                OutcomeRecord record = OutcomeRecord.read(bytes);
                result = record.isOf(result) ? addTo(result, record, record.isStored() ? name : "", pool) : result;
            } catch (IOException unreadable) {
                IoFailures.checkInterrupted();
                String warning = "The outcome record " + name + " was skipped: "
                        + pool.clean(IoFailures.describe(unreadable)) + ".";
                result = result.with(
                        result.text(),
                        Stream.concat(result.warnings().stream(), Stream.of(warning))
                                .toList());
            }
        }
        return result;
    }

    private static Application addTo(Application application, OutcomeRecord record, String file, TextPool pool) {
        if (record.outcome() == Outcome.RUNNING) {
            TextEvidence running = new TextEvidence(false, false, Outcome.RUNNING, List.of());
            return application.ended()
                    ? application
                    : application.with(merge(application.text(), running), application.warnings());
        }
        // The times of text logs state no time zone, so the record's cannot be placed among them.
        long time = application.text().alone() ? application.endTime() : record.time();
        List<LoggedError> errors = record.exception().isBlank()
                ? List.of()
                : List.of(uncaught(pool.error(record.exception()), time, file));
        TextEvidence recorded = new TextEvidence(false, false, record.outcome(), errors);
        return application
                .with(merge(application.text(), recorded), application.warnings())
                .withDriverEnd(
                        application.ended() ? application.endTime() : Math.max(application.endTime(), time),
                        record.exitCode() != 0 ? record.exitCode() : application.exitCode());
    }

    private static LoggedError uncaught(Failure failure, long time, String file) {
        Thrown root = failure.chain().root();
        String message = root.message().lines().findFirst().orElse("");
        String quote = root.type() + (root.type().isEmpty() || message.isEmpty() ? "" : ": ") + message;
        Excerpt excerpt = new Excerpt(file, 1, TextPool.cut(quote, LONGEST_QUOTE));
        return new LoggedError(LoggedError.Kind.UNCAUGHT, Executor.DRIVER, time, failure, excerpt);
    }

    /** Returns what text logs show, corrected by what a record states. */
    public static TextEvidence merge(TextEvidence logged, TextEvidence recorded) {
        Outcome outcome = outcome(logged, recorded.outcome());
        List<LoggedError> errors = new ArrayList<>(logged.errors());
        if (outcome == Outcome.SUCCEEDED) {
            // A trace that looked uncaught was only printed.
            errors.removeIf(error -> error.onDriver() && error.kind() == LoggedError.Kind.UNCAUGHT);
        }
        LoggedError thrown = recorded.ofDriver(LoggedError.Kind.UNCAUGHT);
        LoggedError printed = logged.ofDriver(LoggedError.Kind.UNCAUGHT);
        // Of two accounts of one exception the log's is kept, since a record may hold no more than its class and
        // frames.
        if (thrown != null
                && (printed == null
                        || !printed.failure().text().contains(thrown.excerpt().text()))) {
            errors.add(0, thrown);
        }
        return new TextEvidence(logged.alone(), logged.driverSeen(), outcome, List.copyOf(errors));
    }

    /** Where two accounts disagree, a failure wins: a driver can fail after its program has returned, and the reverse is never so. */
    private static Outcome outcome(TextEvidence logged, Outcome recorded) {
        boolean loggedFailure = logged.outcome() == Outcome.FAILED || logged.outcome() == Outcome.KILLED;
        boolean loggedEnd = logged.outcome().isEnd() || logged.ofDriver(LoggedError.Kind.UNCAUGHT) != null;
        return switch (recorded) {
            case FAILED, KILLED, SUCCEEDED -> loggedFailure ? logged.outcome() : recorded;
            case RUNNING -> loggedEnd ? logged.outcome() : recorded;
            case UNSTATED -> logged.outcome();
        };
    }
}
