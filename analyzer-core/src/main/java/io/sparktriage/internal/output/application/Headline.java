package io.sparktriage.internal.output.application;

import io.sparktriage.internal.model.TextEvidence;
import io.sparktriage.internal.output.Wording;
import io.sparktriage.internal.report.FinishedReport;
import io.sparktriage.internal.text.Units;
import io.sparktriage.report.ApplicationInfo;
import io.sparktriage.report.ApplicationStatus;
import java.util.List;
import java.util.stream.Stream;

/** The top of a report: how the application ended, and the facts that identify the run. */
public record Headline(ApplicationInfo application, TextEvidence textLogs) {
    public static Headline of(FinishedReport report) {
        return new Headline(report.application(), report.details().application().text());
    }

    /** Returns a phrase such as {@code FAILED after 41m 07s}, which never implies a success that the logs do not record. */
    public String outcome() {
        if (isRunning()) {
            return "RUNNING for " + Units.duration(application.durationMs());
        }
        String outcome = application.outcome();
        if (hasClock()) {
            outcome += (application.succeeded() ? " in " : " after ") + Units.duration(application.durationMs());
        }
        if (!Wording.endedUnrecorded(application)) {
            return outcome;
        }
        return outcome + (textLogs.isEmpty() ? "; the event log does" : "; the logs do")
                + " not record whether the driver succeeded";
    }

    /** Returns whether the driver itself asked for the report, and so is alive. */
    boolean isRunning() {
        return application.status() == ApplicationStatus.INCOMPLETE
                && textLogs.outcome() == TextEvidence.Outcome.RUNNING;
    }

    /** Returns whether the log has no end, and nothing says whether the driver is alive. */
    boolean mayStillRun() {
        return application.status() == ApplicationStatus.INCOMPLETE && !isRunning();
    }

    /** Returns the id, the user, the start and the platform, as far as they are known. */
    public List<String> facts() {
        return Stream.of(
                        application.name().isBlank() ? "" : Wording.id(application),
                        application.user().isEmpty() ? "" : "user " + application.user(),
                        started(),
                        Wording.platform(application))
                .filter(fact -> !fact.isEmpty())
                .toList();
    }

    private String started() {
        if (!hasClock() || application.startTime().toEpochMilli() <= 0) {
            return "";
        }
        // A text log prints local time and no zone.
        return "started " + Wording.minute(application.startTime()) + (textLogs.alone() ? "" : " UTC");
    }

    /** A text log names the application as it starts. One without the name is an excerpt, whose times are not the run's. */
    private boolean hasClock() {
        return application.durationMs() > 0
                && !(textLogs.alone() && application.name().isBlank());
    }
}
