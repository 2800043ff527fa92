package io.sparktriage.internal.rule.failed.incident;

import io.sparktriage.internal.catalogue.Circumstances;
import io.sparktriage.internal.catalogue.EntryMatch;
import io.sparktriage.internal.fact.failure.Incident;
import io.sparktriage.internal.fact.failure.OverwrittenInput;
import io.sparktriage.internal.model.failure.Clue;
import io.sparktriage.internal.model.failure.Failure;
import io.sparktriage.internal.model.failure.Fault;
import io.sparktriage.internal.rule.Context;
import io.sparktriage.report.RootCause.Retry;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What kind of failure ended an application, and whether running it again can help. */
public record CauseKind(String kind, Retry retry) {

    /** For a log that shows no cause. */
    public static final CauseKind UNKNOWN = new CauseKind("unknown", Retry.UNKNOWN);

    /**
     * Judges an incident. Every verdict on a retry is given here, so that two things always hold: {@code with-settings}
     * comes with a setting, and no retry is advised where a write may already have gone through.
     *
     * @param changesSettings whether the report's settled settings hold a change for this incident
     */
    public static CauseKind of(Context context, Incident incident, boolean changesSettings) {
        CatalogueAnswers answers = CatalogueAnswers.of(context);
        EntryMatch known = answers.entry(incident);
        Circumstances here = Circumstances.of(
                context.platform(),
                incident.onDriver(),
                OverwrittenInput.errorOf(context, incident).clues());
        Retry retry = known == null ? Retry.UNKNOWN : known.retry(here);
        if (retry == Retry.UNKNOWN) {
            retry = inferred(context, incident, known, changesSettings);
        } else if (retry == Retry.WITH_SETTINGS && !changesSettings) {
            // If the entry has a setting for this platform, it is at its limit or the log does not show its value.
            retry = known != null && !known.changes(here).isEmpty() ? Retry.UNKNOWN : Retry.NO;
        }
        boolean advisesRetry = retry == Retry.AS_IS || retry == Retry.WITH_SETTINGS;
        boolean mayWriteTwice = advisesRetry && answers.commitWarning(incident).isPresent();
        return new CauseKind(known == null ? UNKNOWN.kind : known.kind(), mayWriteTwice ? Retry.UNKNOWN : retry);
    }

    /** Judges an end that a cluster manager or a launcher states, and that no incident explains. */
    public static CauseKind ofStatedEnd(Context context) {
        return StatedEnd.of(context)
                .map(StatedEnd::known)
                .map(known ->
                        new CauseKind(known.kind(), known.retry(Circumstances.of(context.platform(), true, Set.of()))))
                .map(cause -> cause.retry == Retry.NO ? cause : new CauseKind(cause.kind, Retry.UNKNOWN))
                .orElse(UNKNOWN);
    }

    /** Returns the verdict that the evidence gives where the catalogue has none. */
    private static Retry inferred(
            Context context, Incident incident, @Nullable EntryMatch known, boolean changesSettings) {
        Failure error = incident.error();
        if (!incident.proven() || error.fault().isVague()) {
            return Retry.UNKNOWN;
        }
        if (changesSettings) {
            return Retry.WITH_SETTINGS;
        }
        if (error.fault() != Fault.EXCEPTION) {
            // A task that ran out of memory on each of its attempts will do so in the next run too.
            boolean memory = error.fault().mayBeMemory() && error.fault() != Fault.PYTHON_CRASH;
            return memory && FailurePattern.failedEveryAttempt(incident) ? Retry.NO : Retry.UNKNOWN;
        }
        if (error.shows(Clue.OUTSIDE_WORLD) || error.shows(Clue.ONLY_WRAPS)) {
            return Retry.UNKNOWN;
        }
        boolean byCode =
                known == null ? error.shows(Clue.PROGRAM_ERROR) : known.entry().data();
        boolean sameRecord = known == null && FailurePattern.followsOnePartition(context, incident);
        return byCode || sameRecord ? Retry.NO : Retry.UNKNOWN;
    }
}
