package io.sparktriage.internal.rule;

import io.sparktriage.gc.report.GcReport;
import io.sparktriage.internal.catalogue.Catalogue;
import io.sparktriage.internal.fact.Facts;
import io.sparktriage.internal.model.Application;
import io.sparktriage.rule.Threshold;
import java.util.Map;
import java.util.Optional;

/** What a rule is given: the facts, and the thresholds by which to judge them. */
public final class Context extends Facts {
    private final Map<String, Double> thresholds;
    private final Catalogue catalogue;

    /** Takes the thresholds that the user changed, by key, and the known errors with any of the user's own. */
    public Context(
            Application application, Optional<GcReport> gcReport, Map<String, Double> thresholds, Catalogue catalogue) {
        super(application, gcReport);
        this.thresholds = thresholds;
        this.catalogue = catalogue;
    }

    public Catalogue catalogue() {
        return catalogue;
    }

    public double threshold(Threshold threshold) {
        return thresholds.getOrDefault(threshold.key(), threshold.defaultValue());
    }

    /** Says why a stretch without tasks proves nothing, in a log that is {@linkplain Application#partial partial}. */
    public String doubtAboutGaps() {
        return (application().summed() == null ? "events are missing" : "repetitions were summed up")
                + ", so a gap may not be idle time";
    }
}
