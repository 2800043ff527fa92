package io.sparktriage.internal.rule;

import io.sparktriage.internal.fact.settings.Key;
import io.sparktriage.internal.model.PlanNode;
import io.sparktriage.internal.model.Stage;
import io.sparktriage.report.Evidence;
import io.sparktriage.report.Severity;
import io.sparktriage.rule.Rule;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The one builder of findings, for built-in rules, GC rules and detectors alike. A rule fills it in and hands it over;
 * the diagnosis then prices it, ranks it and settles its fixes. Builders of one rule with the same {@link #groupBy
 * group} become one finding, in the words of the costliest.
 */
public final class FindingBuilder {
    private final Rule rule;
    private final String summary;
    private final List<String> details = new ArrayList<>(2);
    private final Map<Stage, Long> stages = new LinkedHashMap<>(2);
    private final Set<String> executorIds = new LinkedHashSet<>(2);
    private final Map<String, Evidence> evidence = new LinkedHashMap<>();
    private final List<Fix> fixes = new ArrayList<>(2);
    private final Set<Key> keptKeys = EnumSet.noneOf(Key.class);
    private @Nullable String location;
    private @Nullable PlanNode operator;
    private @Nullable String snippet;
    private @Nullable String group;
    private long wallMs;
    private long statedSavingMs;
    private long coreMs;
    private Severity floor = Severity.INFO;
    private Severity ceiling = Severity.CRITICAL;

    /** Starts a finding whose summary says what and where in one line, with no full stop and no code location. */
    public FindingBuilder(Rule rule, String summary) {
        this.rule = rule;
        this.summary = summary;
    }

    /** Adds a sentence of evidence. */
    public FindingBuilder detail(String sentence) {
        details.add(sentence);
        return this;
    }

    /** Names a stage concerned. The first gives the code location, and the settings that needs are held against. */
    public FindingBuilder stage(Stage stage) {
        return delays(stage, 0);
    }

    /** Names a stage that a fix would end this much sooner. Only the part on the critical path becomes a saving. */
    public FindingBuilder delays(Stage stage, long milliseconds) {
        stages.merge(stage, Math.max(0, milliseconds), Long::sum);
        if (location == null) {
            location = stage.userCode();
        }
        return this;
    }

    /** Adds wall time that a fix would save outside any stage. */
    public FindingBuilder delaysApplication(long milliseconds) {
        wallMs += Math.max(0, milliseconds);
        return this;
    }

    /** States a saving that a detector estimated. It gets only the time that no built-in finding has claimed. */
    public FindingBuilder mayAlsoSave(long milliseconds) {
        statedSavingMs = Math.max(0, milliseconds);
        return this;
    }

    /** States the core time wasted. Without it, that is the cores held during the wall time saved. */
    public FindingBuilder wastesCores(long coreMilliseconds) {
        coreMs += Math.max(0, coreMilliseconds);
        return this;
    }

    public FindingBuilder executor(String id) {
        executorIds.add(id);
        return this;
    }

    public FindingBuilder evidence(String name, long value) {
        evidence.put(name, new Evidence.Whole(value));
        return this;
    }

    /** Adds a ratio, rounded to thousandths; one that is not finite is left out. */
    public FindingBuilder evidence(String name, double value) {
        if (Double.isFinite(value)) {
            evidence.put(name, new Evidence.Decimal((double) Math.round(value * 1000) / 1000));
        }
        return this;
    }

    public FindingBuilder evidence(String name, String value) {
        evidence.put(name, new Evidence.Text(value));
        return this;
    }

    public FindingBuilder evidence(String name, Evidence value) {
        evidence.put(name, value);
        return this;
    }

    /** Adds a fix that needs no setting. The best comes first, and a short report shows only that one. */
    public FindingBuilder fix(String instruction) {
        return fix(Fix.of(instruction));
    }

    public FindingBuilder fix(Fix fix) {
        fixes.add(fix);
        return this;
    }

    /** Puts a fix before all that were added so far. */
    public FindingBuilder fixFirst(Fix fix) {
        fixes.add(0, fix);
        return this;
    }

    /** Starts the first fix with a sentence, so that even a short report shows it. */
    public FindingBuilder warnFirst(String warning) {
        return fixFirst(fixes.isEmpty() ? Fix.of(warning) : Fix.of(warning).then(fixes.remove(0)));
    }

    /**
     * Joins the fixes that change settings to the first, if that changes none. A short report shows only the first fix
     * above the settings, and it then explains them.
     */
    public FindingBuilder explainSettingsFirst() {
        if (!fixes.isEmpty() && fixes.get(0).needs().isEmpty()) {
            List<Fix> changes =
                    fixes.stream().filter(fix -> !fix.needs().isEmpty()).toList();
            fixes.removeIf(fix -> !fix.needs().isEmpty());
            fixes.set(0, changes.stream().reduce(fixes.get(0), Fix::then));
        }
        return this;
    }

    /** Forbids lesser findings to change a key, as where more memory would only hide the cause. */
    public FindingBuilder keep(Key key) {
        keptKeys.add(key);
        return this;
    }
    /** Overrides the place in the user's code. */
    public FindingBuilder at(@Nullable String userCode) {
        location = userCode == null ? location : userCode;
        return this;
    }

    /** Names the operator that the finding is about, which a picture of the plan highlights. */
    public FindingBuilder operator(@Nullable PlanNode node) {
        operator = node;
        return this;
    }

    public FindingBuilder snippet(String code) {
        snippet = code;
        return this;
    }

    public FindingBuilder groupBy(String key) {
        group = key;
        return this;
    }

    /** Raises the severity whatever the cost, as for a real risk of failure. */
    public FindingBuilder atLeast(Severity severity) {
        floor = severity;
        return this;
    }

    /** Caps the severity whatever the cost, as when the evidence is weak. */
    public FindingBuilder atMost(Severity severity) {
        ceiling = severity;
        return this;
    }

    public String rule() {
        return rule.id();
    }

    public Rule.Category category() {
        return rule.category();
    }

    /** Returns the stage whose settings the needs are held against. */
    public Optional<Stage> firstStage() {
        return stages.keySet().stream().findFirst();
    }

    public String summary() {
        return summary;
    }

    public List<String> details() {
        return details;
    }

    /** Returns the stages concerned, each with the time by which a fix would end it sooner. */
    public Map<Stage, Long> stageDelays() {
        return stages;
    }

    public Set<String> executorIds() {
        return executorIds;
    }

    public Map<String, Evidence> allEvidence() {
        return evidence;
    }

    public List<Fix> fixes() {
        return List.copyOf(fixes);
    }

    public boolean hasFix() {
        return !fixes.isEmpty();
    }

    /** Returns the needs of all its fixes. */
    public List<Need> needs() {
        return fixes.stream().flatMap(fix -> fix.needs().stream()).toList();
    }

    public Set<Key> keptKeys() {
        return keptKeys;
    }

    public @Nullable String location() {
        return location;
    }

    public @Nullable PlanNode operator() {
        return operator;
    }

    public @Nullable String code() {
        return snippet;
    }

    public @Nullable String group() {
        return group;
    }

    public long applicationDelayMs() {
        return wallMs;
    }

    public long statedSavingMs() {
        return statedSavingMs;
    }

    public long wastedCoreMs() {
        return coreMs;
    }

    public Severity floor() {
        return floor;
    }

    public Severity ceiling() {
        return ceiling;
    }
}
