package io.sparktriage.internal.diagnosis;

import io.sparktriage.internal.fact.timeline.CriticalPath;
import io.sparktriage.internal.model.Application;
import io.sparktriage.internal.model.Stage;
import io.sparktriage.internal.rule.Context;
import io.sparktriage.internal.rule.FindingBuilder;
import io.sparktriage.report.ApplicationStatus;
import io.sparktriage.report.Severity;
import io.sparktriage.report.TimeBreakdown;
import io.sparktriage.rule.Threshold;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Prices and ranks what the rules found. Each second of the run is given to one finding at most. */
public final class Pricing {
    private static final Threshold WARNING_SHARE = new Threshold(
            "severity.warning-share", 0.05, "The share of the wall time from which a saving is a warning");
    private static final Threshold WARNING_MS =
            new Threshold("severity.warning-ms", 5_000, "The least saving that is a warning");
    private static final Threshold SHORT_RUN_MS = new Threshold(
            "severity.short-run-ms",
            50_000,
            "In a run shorter than this, severity.warning-ms shrinks in proportion, down to 40% of its value");
    private static final Threshold CRITICAL_SHARE =
            new Threshold("severity.critical-share", 0.3, "The share of the wall time from which a saving is critical");
    private static final Threshold CRITICAL_MS =
            new Threshold("severity.critical-ms", 30_000, "The least saving that is critical");

    /** The thresholds that belong to no one rule. */
    public static final List<Threshold> THRESHOLDS =
            List.of(WARNING_SHARE, WARNING_MS, SHORT_RUN_MS, CRITICAL_SHARE, CRITICAL_MS);

    /** The bar for a warning stops falling at 2 s by default, because two runs of one short job differ by that much. */
    private static final double LEAST_SCALE = 0.4;

    private final Context context;
    private final Verdict verdict;
    private final TimeBreakdown time;
    private final CriticalPath path;
    /** By a stage's position on the path. */
    private final long[] spent;

    private long unspentMs;

    private Pricing(Context context, Verdict verdict, TimeBreakdown time) {
        Application application = context.application();
        this.context = context;
        this.verdict = verdict;
        this.time = time;
        this.path = new CriticalPath(context.stages(), application.startTime(), application.endTime());
        this.spent = new long[context.stages().size()];
        this.unspentMs = application.durationMs();
    }

    /** Returns the findings: the root cause's first, then by severity and cost. */
    static List<PricedFinding> rank(Context context, List<FindingBuilder> drafts, Verdict verdict, TimeBreakdown time) {
        Pricing pricing = new Pricing(context, verdict, time);
        Map<Object, List<FindingBuilder>> groups = new LinkedHashMap<>();
        for (FindingBuilder draft : drafts) {
            Object key = draft.group() == null ? draft : draft.rule() + " " + draft.group();
            groups.computeIfAbsent(key, unused -> new ArrayList<>()).add(draft);
        }
        List<Claim> claims = new ArrayList<>();
        groups.values().forEach(group -> claims.add(pricing.claim(group)));
        claims.sort(Comparator.comparing((Claim claim) -> !pricing.isCause(claim.lead))
                .thenComparingLong(claim -> -claim.aloneMs));
        List<PricedFinding> findings = new ArrayList<>();
        claims.forEach(claim -> findings.add(pricing.grant(claim)));
        findings.sort(Comparator.comparing((PricedFinding finding) -> !pricing.isCause(finding.lead()))
                .thenComparing(PricedFinding::severity, Comparator.reverseOrder())
                .thenComparingLong(finding -> -finding.savingMs())
                .thenComparingLong(finding -> -finding.wastedCoreMs()));
        return findings;
    }

    /** What a group would save if it were the only finding. */
    private record Claim(FindingBuilder lead, List<FindingBuilder> all, Map<Stage, Long> delays, long aloneMs) {}

    private Claim claim(List<FindingBuilder> group) {
        List<FindingBuilder> all = new ArrayList<>(group);
        all.sort(Comparator.comparing((FindingBuilder draft) -> !isCause(draft))
                .thenComparing(FindingBuilder::floor, Comparator.reverseOrder())
                .thenComparingLong(draft -> -claimedMs(draft)));
        Map<Stage, Long> delays = all.size() == 1 ? all.get(0).stageDelays() : longestDelays(all);
        long alone = 0;
        for (FindingBuilder draft : all) {
            alone += draft.applicationDelayMs();
        }
        for (Stage stage : delays.keySet()) {
            alone += stage.weight().scale(path.gain(path.position(stage), delays));
        }
        return new Claim(all.get(0), all, delays, alone);
    }

    private static Map<Stage, Long> longestDelays(List<FindingBuilder> group) {
        Map<Stage, Long> delays = new LinkedHashMap<>();
        for (FindingBuilder draft : group) {
            draft.stageDelays().forEach((stage, delay) -> delays.merge(stage, delay, Math::max));
        }
        return delays;
    }

    private PricedFinding grant(Claim claim) {
        long saving = 0;
        long freedCoreMs = 0;
        for (Stage stage : claim.delays.keySet()) {
            int position = path.position(stage);
            long gain = position < 0
                    ? 0
                    : Math.min(path.gain(position, claim.delays), path.timeOnPath(position) - spent[position]);
            if (gain > 0) {
                spent[position] += gain;
                saving += stage.weight().scale(gain);
                long slotMs = context.timeline().slots().integral(stage.endTime() - gain, stage.endTime());
                freedCoreMs += stage.weight().scale(slotMs) * context.timeline().coresPerTask();
            }
        }
        long statedCoreMs = 0;
        for (FindingBuilder draft : claim.all) {
            saving += draft.applicationDelayMs() + draft.statedSavingMs();
            statedCoreMs += draft.wastedCoreMs();
        }
        saving = Math.min(saving, unspentMs);
        unspentMs -= saving;
        long wasted = Math.min(statedCoreMs > 0 ? statedCoreMs : freedCoreMs, time.heldCoreMs());
        return new PricedFinding(claim.lead, claim.all, claim.delays, saving, wasted, severity(claim.lead, saving));
    }

    private Severity severity(FindingBuilder lead, long savingMs) {
        if (isCause(lead) && verdict.status() == ApplicationStatus.FAILED) {
            return Severity.CRITICAL;
        }
        Severity byCost = Severity.INFO;
        if (reaches(savingMs, CRITICAL_SHARE, context.threshold(CRITICAL_MS))) {
            byCost = Severity.CRITICAL;
        } else if (reaches(savingMs, WARNING_SHARE, leastWarningMs()) || mattersToTheWork(savingMs)) {
            byCost = Severity.WARNING;
        }
        Severity capped = byCost.compareTo(lead.ceiling()) > 0 ? lead.ceiling() : byCost;
        return capped.compareTo(lead.floor()) < 0 ? lead.floor() : capped;
    }

    /** A trial on a small sample shows the same faults as the full run, at a smaller cost. */
    private double leastWarningMs() {
        double length = (double) context.application().durationMs() / Math.max(1, context.threshold(SHORT_RUN_MS));
        return context.threshold(WARNING_MS) * Math.max(LEAST_SCALE, Math.min(1, length));
    }

    private boolean reaches(long savingMs, Threshold share, double leastMs) {
        return savingMs >= leastMs
                && savingMs >= context.threshold(share) * context.application().durationMs();
    }

    /** A slow start or an idle notebook dilutes every share of the wall time, so the time at work counts too. */
    private boolean mattersToTheWork(long savingMs) {
        double share = context.threshold(WARNING_SHARE);
        double noticeableMs = Math.min(
                context.threshold(CRITICAL_MS),
                share / 2 * (double) context.application().durationMs());
        return savingMs >= Math.max(noticeableMs, context.threshold(WARNING_MS))
                && savingMs >= 2 * share * (double) time.tasksRunningMs();
    }

    @SuppressWarnings("ReferenceEquality") // the verdict names one of these very objects
    private boolean isCause(FindingBuilder draft) {
        return draft == verdict.cause();
    }

    private static long claimedMs(FindingBuilder draft) {
        long total = draft.applicationDelayMs();
        for (long delay : draft.stageDelays().values()) {
            total += delay;
        }
        return total;
    }
}
