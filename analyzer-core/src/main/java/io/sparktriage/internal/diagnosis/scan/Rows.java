package io.sparktriage.internal.diagnosis.scan;

import io.sparktriage.internal.diagnosis.Diagnosis;
import io.sparktriage.internal.diagnosis.Waste;
import io.sparktriage.internal.diagnosis.scan.tally.JobKey;
import io.sparktriage.internal.fact.recurrence.ChosenSettings;
import io.sparktriage.internal.fact.recurrence.JobName;
import io.sparktriage.internal.fact.sizing.ResourceUse;
import io.sparktriage.internal.model.SummedActions;
import io.sparktriage.report.StageSummary;
import io.sparktriage.rule.TaskMetric;
import io.sparktriage.scan.RunProfile;
import io.sparktriage.scan.ScanOptions;
import io.sparktriage.scan.ScanRow;
import io.sparktriage.scan.Teams;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.stream.Stream;

/** Makes a scan's row from a diagnosis. A row keeps nothing of the model, so it is small. */
public final class Rows {
    private static final int MOST_WARNINGS = 10;

    private Rows() {}

    public static ScanRow.Analyzed of(String path, Diagnosis diagnosis, boolean textLogs, Teams teams) {
        SummedActions summed = diagnosis.context().application().summed();
        long inputBytes = summed == null ? 0 : summed.totals().sum(TaskMetric.INPUT_BYTES);
        long shuffleBytes = summed == null ? 0 : summed.totals().sum(TaskMetric.SHUFFLE_WRITE_BYTES);
        for (StageSummary stage : diagnosis.stages()) {
            inputBytes += stage.inputBytes();
            shuffleBytes += stage.shuffleWriteBytes();
        }
        RunProfile profile = new RunProfile(
                JobName.of(diagnosis.application().name()),
                Waste.coreMs(
                        diagnosis.application().status(),
                        diagnosis.findings(),
                        diagnosis.time().heldCoreMs()),
                inputBytes,
                shuffleBytes,
                diagnosis.context().peakCores(),
                ChosenSettings.tuning(diagnosis.context().application()),
                Optional.of(ResourceUse.of(diagnosis.context())),
                textLogs,
                TeamLabels.of(diagnosis.context().application(), teams.label()),
                "");
        List<String> warnings = diagnosis.warnings();
        return new ScanRow.Analyzed(
                path,
                diagnosis.application(),
                diagnosis.rootCause(),
                diagnosis.findings(),
                diagnosis.settings(),
                diagnosis.time(),
                profile,
                warnings.subList(0, Math.min(warnings.size(), MOST_WARNINGS)));
    }

    /** Returns a stored row under the name by which this scan found its log. */
    static ScanRow.Analyzed withPath(ScanRow.Analyzed row, String path) {
        return copy(row, path, row.profile(), row.warnings());
    }

    /** Returns a row with the job and the team that the user's options give it. */
    public static ScanRow.Analyzed assigned(ScanRow.Analyzed row, ScanOptions options) {
        String job = JobKey.grouped(row.application().name(), options)
                .orElse(row.profile().job());
        String team = options.teams().of(row);
        return job.equals(row.profile().job()) && team.equals(row.profile().team())
                ? row
                : row.with(row.profile().assignedTo(job, team));
    }

    static ScanRow.Analyzed withWarning(ScanRow.Analyzed row, String warning) {
        return copy(
                row,
                row.path(),
                row.profile(),
                Stream.concat(Stream.of(warning), row.warnings().stream())
                        .limit(MOST_WARNINGS)
                        .toList());
    }

    private static ScanRow.Analyzed copy(ScanRow.Analyzed row, String path, RunProfile profile, List<String> warnings) {
        return new ScanRow.Analyzed(
                path,
                row.application(),
                row.rootCause(),
                row.findings(),
                row.settings(),
                row.time(),
                profile,
                warnings);
    }

    /**
     * Brings a stored row up to date. Rows from before there were labels may hold the values of settings that are hidden
     * today, and release 0.1 masked more of an application's name than is masked today.
     *
     * @param hide gives the value that is kept of a key and its value
     */
    public static ScanRow.Analyzed upgraded(ScanRow.Analyzed row, boolean ofFirstRelease, BinaryOperator<String> hide) {
        RunProfile profile = row.profile();
        if (!profile.labels().isEmpty()) {
            return row;
        }
        Map<String, String> configuration = new HashMap<>(profile.configuration());
        configuration.replaceAll(hide);
        String job = ofFirstRelease ? JobName.ofOldRow(row.application().name(), profile.job()) : profile.job();
        return row.with(profile.with(configuration, Map.of()).assignedTo(job, profile.team()));
    }
}
