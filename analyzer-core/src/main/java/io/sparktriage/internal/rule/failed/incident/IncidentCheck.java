package io.sparktriage.internal.rule.failed.incident;

import io.sparktriage.internal.fact.failure.FailureAnalysis;
import io.sparktriage.internal.fact.failure.Incident;
import io.sparktriage.internal.model.TextEvidence;
import io.sparktriage.internal.model.failure.Fault;
import io.sparktriage.internal.rule.Chart;
import io.sparktriage.internal.rule.Check;
import io.sparktriage.internal.rule.Context;
import io.sparktriage.internal.rule.FindingBuilder;
import io.sparktriage.internal.rule.Results;
import io.sparktriage.report.ApplicationStatus;
import io.sparktriage.report.RootCause.Retry;
import io.sparktriage.rule.Rule;
import io.sparktriage.rule.Threshold;
import java.util.List;
import java.util.Locale;

/** A rule that reports the incidents of its kind: it words the cause and the remedy, and what followed is added here. */
public abstract class IncidentCheck extends Check {

    protected static final String DRIVER_EXCEPTION = "driver-exception";

    protected IncidentCheck(String id, Chart chart, String signal, String advice, Threshold... thresholds) {
        super(new Rule(id, Rule.Category.FAILED, signal, advice, List.of(thresholds)), chart);
    }

    /** Says what went wrong and what to do, starting from {@link IncidentContext#finding}. */
    protected abstract FindingBuilder describe(IncidentContext failure);

    @Override
    public final void run(Context context, Results results) {
        for (Incident incident : FailureAnalysis.of(context).all()) {
            if (ruleOf(incident).equals(rule().id())) {
                IncidentContext failure = new IncidentContext(rule(), context, incident);
                FindingBuilder finding = describe(failure).explainSettingsFirst();
                EntryAdvice.addTeamsRemedy(failure, finding);
                FollowOnFailures.add(failure, finding);
                CommittedWrites.addWarning(failure, finding);
                warnOfSecondCopy(failure, finding);
                results.add(finding.groupBy(incident.key()));
            }
        }
    }

    /**
     * If the log has no end, the job may still be running, or may have gone on to succeed. Running it again would then do its
     * work twice. A driver that asks for its own report, as a notebook does, gets no such warning, because its user knows that
     * it is running.
     */
    private static void warnOfSecondCopy(IncidentContext failure, FindingBuilder finding) {
        if (failure.fatal
                && FailureAnalysis.of(failure.context).finalStatus().status() == ApplicationStatus.INCOMPLETE
                && failure.context.application().text().outcome() != TextEvidence.Outcome.RUNNING
                && CauseKind.of(failure.context, failure.incident, false).retry() == Retry.AS_IS) {
            finding.warnFirst("First check that this run has ended and failed, because the log does not show its end.");
        }
    }

    /** Returns the id of the rule that reports an incident, which is named after the group of its fault. */
    public static String ruleOf(Incident incident) {
        Fault.Group group = incident.fault().group();
        return group == Fault.Group.TASK_EXCEPTION
                        && incident.onDriver()
                        && (incident.uncaught() != null || incident.endsLog())
                ? DRIVER_EXCEPTION
                : group.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
