package io.sparktriage.internal.rule.failed;

import io.sparktriage.internal.fact.failure.Abort;
import io.sparktriage.internal.rule.Chart;
import io.sparktriage.internal.rule.FindingBuilder;
import io.sparktriage.internal.rule.failed.incident.IncidentCheck;
import io.sparktriage.internal.rule.failed.incident.IncidentContext;
import java.util.List;

/** Any other exception, in a task or on the driver. */
final class TaskException extends IncidentCheck {
    TaskException() {
        super(
                "task-exception",
                Chart.FAILED_ATTEMPTS,
                "A task, query or stream failed on an exception that no other rule explains.",
                "From the catalogue of known errors, or what the error itself advises. For any other, the error and its place, and no guess.");
    }

    @Override
    protected FindingBuilder describe(IncidentContext failure) {
        String failed = subject(failure) + " failed";
        return ExceptionWording.describe(failure, failed, failed + " with");
    }

    private static String subject(IncidentContext failure) {
        List<Abort> aborts = failure.incident.aborts();
        if (failure.incident.onDriver() && !aborts.isEmpty()) {
            Abort last = aborts.get(aborts.size() - 1);
            return last.stream() != null ? "stream " + last.stream() : last.subject();
        }
        return failure.tasks() + failure.inStage();
    }
}
