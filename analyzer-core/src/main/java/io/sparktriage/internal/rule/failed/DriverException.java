package io.sparktriage.internal.rule.failed;

import io.sparktriage.internal.rule.Chart;
import io.sparktriage.internal.rule.FindingBuilder;
import io.sparktriage.internal.rule.failed.incident.IncidentCheck;
import io.sparktriage.internal.rule.failed.incident.IncidentContext;

/** An exception that ended the driver's own code or its submission. Only the driver's text log shows one. */
final class DriverException extends IncidentCheck {

    DriverException() {
        super(
                DRIVER_EXCEPTION,
                Chart.STAGES,
                "An exception ended the driver's own code or its submission, and no other rule explains it. It needs the driver's log.",
                "The error, its place in the code and in the log, and the remedy if the error is a known one.");
    }

    @Override
    protected FindingBuilder describe(IncidentContext failure) {
        FindingBuilder finding = failure.incident.endsLog()
                ? ExceptionWording.describe(failure, "the log ends with this error", "the log ends with this error:")
                : ExceptionWording.describe(
                        failure,
                        "the driver failed",
                        failure.error().type().isEmpty() ? "the driver failed with" : "the driver threw");
        return failure.incident.proven() || failure.incident.endsLog()
                ? finding
                : finding.detail(
                        "The program printed this error last and then exited with a failure, so it is the likely cause.");
    }
}
