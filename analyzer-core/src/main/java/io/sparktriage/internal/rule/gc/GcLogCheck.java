package io.sparktriage.internal.rule.gc;

import io.sparktriage.gc.report.GcChart;
import io.sparktriage.gc.report.GcFinding;
import io.sparktriage.gc.report.GcRule;
import io.sparktriage.gc.report.GcSeverity;
import io.sparktriage.internal.fact.heap.Jvm;
import io.sparktriage.internal.fact.heap.MatchedGcLogs;
import io.sparktriage.internal.fact.settings.Role;
import io.sparktriage.internal.model.Executor;
import io.sparktriage.internal.model.Stage;
import io.sparktriage.internal.rule.Chart;
import io.sparktriage.internal.rule.Check;
import io.sparktriage.internal.rule.Context;
import io.sparktriage.internal.rule.FindingBuilder;
import io.sparktriage.internal.rule.JvmWording;
import io.sparktriage.internal.rule.Results;
import io.sparktriage.report.Severity;
import io.sparktriage.rule.Rule;
import io.sparktriage.rule.Threshold;
import java.util.Arrays;
import java.util.List;

/** Brings one rule of the GC analyzer into the application's report: one finding for the executors, one for the driver. */
final class GcLogCheck extends Check {
    private static final String OVERHEAD = "gc-overhead";

    GcLogCheck(GcRule declared) {
        super(
                new Rule(
                        declared.id(),
                        Rule.Category.GC,
                        declared.summary(),
                        declared.advice(),
                        declared.thresholds().stream()
                                .map(threshold ->
                                        new Threshold(threshold.key(), threshold.defaultValue(), threshold.meaning()))
                                .toList()),
                declared.chart() == GcChart.METASPACE ? Chart.GC_LOG_METASPACE : Chart.GC_LOG_HEAP);
    }

    @Override
    public void run(Context context, Results results) {
        List<Jvm> jvms = MatchedGcLogs.of(context).all();
        if (jvms.isEmpty()) {
            results.notChecked(
                    context.gcReport().isEmpty()
                            ? "no GC logs were given; pass --gc"
                            : "no GC log is this application's");
            return;
        }
        if (jvms.stream().allMatch(jvm -> jvm.run().notChecked().containsKey(rule().id()))) {
            results.notChecked(jvms.get(0).run().notChecked().getOrDefault(rule().id(), ""));
            return;
        }
        for (Role role : Arrays.asList(Role.EXECUTOR, Role.DRIVER, null)) {
            List<JvmFinding> found =
                    JvmFinding.of(context, role, seen -> seen.rule().equals(rule().id()));
            if (!found.isEmpty()) {
                results.add(observe(
                        context,
                        found,
                        jvms.stream().filter(jvm -> jvm.role() == role).count()));
            }
        }
    }

    private FindingBuilder observe(Context context, List<JvmFinding> found, long jvmsOfRole) {
        MatchedGcLogs jvms = MatchedGcLogs.of(context);
        Jvm jvm = found.get(0).jvm();
        GcFinding worst = found.get(0).finding();
        List<Stage> stages =
                worst.stretch().map(stretch -> jvms.stagesDuring(jvm, stretch)).orElse(List.of());
        String who = found.size() > 1
                ? found.size() + " of " + jvmsOfRole + (jvm.role() == null ? " JVMs" : " executors")
                : jvm.label();
        FindingBuilder finding = new FindingBuilder(
                        rule(), found.get(0).headline() + " on " + who + JvmWording.during(stages))
                .detail((found.size() > 1 ? "Worst on " + jvm.label() + ": " : "") + worst.summary());
        if (rule().id().equals("heap-saturated") || rule().id().equals(OVERHEAD)) {
            JvmWording.describeEnd(jvms, jvm)
                    .ifPresent(end -> finding.detail(Character.toUpperCase(end.charAt(0)) + end.substring(1) + "."));
        }
        stages.forEach(finding::stage);
        finding.evidence("gcLog", jvm.run().files().get(0))
                .evidence("collector", jvm.run().collector().label())
                .evidence("jvms", found.size());
        worst.evidence().forEach((name, value) -> {
            if (value instanceof Long whole) {
                finding.evidence(name, whole.longValue());
            } else {
                finding.evidence(name, value.doubleValue());
            }
        });
        for (JvmFinding each : found) {
            Executor executor = each.jvm().executor();
            if (executor != null || each.jvm().role() == Role.DRIVER) {
                finding.executor(executor == null ? Executor.DRIVER : executor.id());
            }
            finding.wastesCores(executor == null ? 0 : Math.round(each.finding().costMs() * executor.cores()));
        }
        grade(finding, context, found.get(0));
        SparkRemedy.apply(finding, context, found.get(0), false);
        return finding;
    }

    /** The wall time lost on executors is gc-pressure's to claim, so severity comes from the GC log. */
    private void grade(FindingBuilder finding, Context context, JvmFinding worst) {
        Jvm jvm = worst.jvm();
        GcSeverity severity = worst.finding().severity();
        boolean toldElsewhere = rule().id().equals(OVERHEAD)
                && (jvm.run().findings().stream()
                                .anyMatch(
                                        other -> !other.rule().equals(OVERHEAD) && other.severity() != GcSeverity.INFO)
                        || (jvm.role() == Role.runningTasks(context.platform())
                                && PressuredStages.of(context).warrantsWarning()));
        if (severity == GcSeverity.INFO || toldElsewhere) {
            finding.atMost(Severity.INFO);
        } else {
            boolean fatal = jvm.run().outOfMemoryError().isPresent()
                    || MatchedGcLogs.of(context).died(jvm);
            finding.atLeast(severity == GcSeverity.CRITICAL && fatal ? Severity.CRITICAL : Severity.WARNING);
        }
    }
}
