package io.sparktriage.internal.diagnosis;

import io.sparktriage.internal.model.Executor;
import io.sparktriage.internal.model.Stage;
import io.sparktriage.internal.rule.Chart;
import io.sparktriage.internal.rule.Check;
import io.sparktriage.internal.rule.Context;
import io.sparktriage.internal.rule.FindingBuilder;
import io.sparktriage.internal.rule.Fix;
import io.sparktriage.internal.rule.Need;
import io.sparktriage.internal.rule.Results;
import io.sparktriage.internal.text.Redactor;
import io.sparktriage.internal.text.Units;
import io.sparktriage.report.Evidence;
import io.sparktriage.report.Finding;
import io.sparktriage.rule.Detector;
import io.sparktriage.rule.Rule;
import io.sparktriage.rule.SettingAdvice;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Runs a user's {@link Detector} on one application like any other check. A detector that throws, or that returns
 * something invalid, loses its own finding and no more.
 */
final class DetectorCheck extends Check {
    private static final int LONGEST_COMPLAINT = 300;
    private static final Pattern SETTING_NAME = Pattern.compile("spark\\.[\\w.*/-]+");

    private final Detector detector;
    private final DetectorView view;
    private final Redactor redactor = new Redactor();
    private final Map<Integer, Stage> stages = new HashMap<>();
    private final Set<String> executorIds = new HashSet<>(Set.of(Executor.DRIVER));

    DetectorCheck(Rule rule, Detector detector, DetectorView view) {
        super(rule, Chart.STAGES);
        this.detector = detector;
        this.view = view;
    }

    @Override
    public void run(Context context, Results results) {
        if (rule().category() != Rule.Category.FAILED
                && context.application().text().alone()) {
            results.notChecked(Diagnoser.NEEDS_EVENT_LOG);
            return;
        }
        context.application().stages().forEach(stage -> stages.put(stage.id(), stage));
        context.application().executors().forEach(executor -> executorIds.add(executor.id()));
        // The code is foreign, so even a missing class or an endless recursion must not end the analysis.
        List<Throwable> failures = new ArrayList<>();
        try {
            List<Finding> found = detector.detect(view);
            require(found != null, "null in place of a list of findings");
            for (Finding finding : found) {
                try {
                    results.add(adopt(context, finding));
                } catch (Throwable failure) {
                    failures.add(failure);
                }
            }
        } catch (Throwable failure) {
            failures.add(failure);
        }
        if (!failures.isEmpty()) {
            complain(failures.get(0), results);
        }
    }

    /** Checks a detector's finding against the application, and masks the secrets in its texts. */
    private FindingBuilder adopt(Context context, Finding found) {
        require(found != null, "null in place of a finding");
        require(rule().id().equals(found.rule()), "a finding of another rule, '" + found.rule() + "'");
        require(found.severity() != null, "a finding with no severity");
        require(found.summary() != null && !found.summary().isBlank(), "a finding with no summary");
        FindingBuilder finding = new FindingBuilder(rule(), oneLine(found.summary()))
                .atLeast(found.severity())
                .atMost(found.severity())
                .mayAlsoSave(found.estimatedSavingMs())
                .wastesCores(found.wastedCoreMs());
        for (int id : found.stageIds()) {
            require(stages.containsKey(id), "a finding in stage " + id + ", which the application does not have");
            finding.stage(Objects.requireNonNull(stages.get(id)));
        }
        for (String id : found.executorIds()) {
            require(executorIds.contains(id), "a finding on executor " + id + ", which the application does not have");
            finding.executor(id);
        }
        found.details().forEach(detail -> finding.detail(redactor.text(detail)));
        found.location().map(redactor::text).ifPresent(finding::at);
        found.snippet().map(redactor::text).ifPresent(finding::snippet);
        found.evidence().forEach((name, value) -> {
            require(name != null && value != null, "evidence that is null");
            finding.evidence(
                    redactor.text(name),
                    value instanceof Evidence.Text text ? new Evidence.Text(redactor.text(text.value())) : value);
        });
        found.advice().forEach(advice -> finding.fix(redactor.text(advice)));

        List<SettingAdvice> settings = detector.advise(view, found);
        require(settings != null, "null in place of a list of settings");
        List<Need> needs =
                settings.stream().map(setting -> need(context, setting)).toList();
        // The detector's sentences are its own, so its settings go into a fix that has none.
        return finding.fix(new Fix(List.of(), needs));
    }

    private Need need(Context context, SettingAdvice advice) {
        require(advice != null, "null in place of a setting");
        String name = advice.key();
        require(
                name != null && SETTING_NAME.matcher(name).matches(),
                "advice on '" + name + "', which is no Spark setting");
        require(
                advice.bound() != null && advice.reason() != null && advice.value() != null,
                "advice on " + name + " with a part missing");
        String value = advice.value().strip();
        require(
                !value.isEmpty()
                        && value.indexOf('\n') < 0
                        && redactor.setting(name, value).equals(value),
                "a value for " + name + " that is empty, not one line, or a secret");
        return Need.of(new SettingAdvice(name, advice.bound(), value, oneLine(advice.reason())), context.platform())
                .orElseThrow(() -> new InvalidResult(
                        "the value '" + value + "', which Spark cannot read as such a value or bound for " + name));
    }

    private void complain(Throwable failure, Results results) {
        if (failure instanceof InterruptedException) {
            Thread.currentThread().interrupt();
        }
        String what =
                oneLine(failure instanceof InvalidResult ? "returned " + failure.getMessage() : "threw " + failure);
        results.warn("The detector " + rule().id() + " (" + detector.getClass().getName() + ") lost its finding: it "
                + Units.shorten(what, LONGEST_COMPLAINT) + ".");
        results.notChecked("its detector failed");
    }

    private String oneLine(String text) {
        return redactor.text(text).replace('\n', ' ');
    }

    private static void require(boolean valid, String otherwise) {
        if (!valid) {
            throw new InvalidResult(otherwise);
        }
    }

    private static final class InvalidResult extends RuntimeException {
        private static final long serialVersionUID = 1;

        InvalidResult(String message) {
            super(message);
        }
    }
}
