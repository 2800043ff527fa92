package io.sparktriage;

import io.sparktriage.internal.catalogue.Catalogue;
import io.sparktriage.internal.diagnosis.Checks;
import io.sparktriage.internal.diagnosis.Diagnoser;
import io.sparktriage.internal.diagnosis.Pricing;
import io.sparktriage.internal.rule.Check;
import io.sparktriage.internal.rule.ThresholdFile;
import io.sparktriage.rule.Detector;
import io.sparktriage.rule.Rule;
import io.sparktriage.rule.Threshold;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * The rules of one analyzer with the user's changes to them, checked against their declarations. The built-in rules are
 * loaded only when they are needed, since a report on GC logs alone does without them.
 */
final class RuleSet {
    private final List<Detector> detectors;
    private final Set<String> disabled;
    private final Catalogue catalogue;
    private final Map<String, Double> changed = new TreeMap<>();

    RuleSet(List<Detector> detectors, Set<String> disabled, Map<String, String> values, Catalogue catalogue) {
        this.catalogue = catalogue;
        this.detectors = List.copyOf(detectors);
        this.disabled = Collections.unmodifiableSet(new TreeSet<>(disabled));
        for (Detector detector : detectors) {
            String id = detector.rule().id();
            if (Collections.frequency(ids(), id) > 1) {
                throw new IllegalArgumentException("two rules are called '" + id + "'");
            }
        }
        for (String id : disabled) {
            if (!ids().contains(id)) {
                throw new IllegalArgumentException(
                        "no rule is called '" + id + "'; the rules are " + String.join(", ", ids()));
            }
        }
        for (Map.Entry<String, String> entry : values.entrySet()) {
            changed.put(entry.getKey(), checked(entry.getKey(), entry.getValue()));
        }
    }

    Diagnoser diagnoser() {
        return new Diagnoser(Checks.all(), detectors, disabled, changed, catalogue);
    }

    List<Rule> declarations() {
        return Stream.concat(
                        Checks.all().stream().map(Check::rule),
                        detectors.stream().map(Detector::rule))
                .toList();
    }

    List<Threshold> thresholds() {
        return List.copyOf(thresholdsByKey().values());
    }

    Catalogue catalogue() {
        return catalogue;
    }

    /** Returns the user's own rules. */
    List<Detector> detectors() {
        return detectors;
    }

    /** Returns the ids of the rules that are off, sorted. */
    Set<String> disabled() {
        return disabled;
    }

    /** Returns the thresholds that the user set, sorted by key. */
    Map<String, Double> changed() {
        return Collections.unmodifiableMap(changed);
    }

    private List<String> ids() {
        return declarations().stream().map(Rule::id).toList();
    }

    /** Several rules may share a threshold. */
    private Map<String, Threshold> thresholdsByKey() {
        Map<String, Threshold> thresholds = new LinkedHashMap<>();
        for (Rule rule : declarations()) {
            rule.thresholds().forEach(threshold -> thresholds.put(threshold.key(), threshold));
        }
        Pricing.THRESHOLDS.forEach(threshold -> thresholds.put(threshold.key(), threshold));
        return thresholds;
    }

    private double checked(String key, String text) {
        Map<String, Threshold> thresholds = thresholdsByKey();
        if (!thresholds.containsKey(key)) {
            String prefix = key.substring(0, key.indexOf('.') + 1);
            List<String> near = thresholds.keySet().stream()
                    .filter(known -> !prefix.isEmpty() && known.startsWith(prefix))
                    .toList();
            throw new IllegalArgumentException("no threshold is called '" + key + "'; "
                    + (near.isEmpty()
                            ? "a key is a rule's id, a dot and a name, such as skew.ratio"
                            : "did you mean " + String.join(" or ", near) + "?"));
        }
        double value = ThresholdFile.parse(key, text);
        if (value < 0 || !Double.isFinite(value)) {
            throw new IllegalArgumentException("threshold " + key + " must be 0 or more, not '" + text.strip() + "'");
        }
        return value;
    }
}
