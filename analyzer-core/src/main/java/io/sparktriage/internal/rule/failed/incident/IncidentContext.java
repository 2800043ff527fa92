package io.sparktriage.internal.rule.failed.incident;

import io.sparktriage.internal.catalogue.Catalogue;
import io.sparktriage.internal.catalogue.Circumstances;
import io.sparktriage.internal.catalogue.EntryMatch;
import io.sparktriage.internal.fact.failure.Abort;
import io.sparktriage.internal.fact.failure.ExecutorRemoval;
import io.sparktriage.internal.fact.failure.FailureAnalysis;
import io.sparktriage.internal.fact.failure.Incident;
import io.sparktriage.internal.fact.failure.OverwrittenInput;
import io.sparktriage.internal.fact.settings.Container;
import io.sparktriage.internal.fact.settings.Key;
import io.sparktriage.internal.fact.settings.Role;
import io.sparktriage.internal.fact.settings.Settings;
import io.sparktriage.internal.model.Job;
import io.sparktriage.internal.model.MemoryPeaks;
import io.sparktriage.internal.model.Platform;
import io.sparktriage.internal.model.Query;
import io.sparktriage.internal.model.ResourceProfile;
import io.sparktriage.internal.model.Stage;
import io.sparktriage.internal.model.TaskFailure;
import io.sparktriage.internal.model.failure.Clue;
import io.sparktriage.internal.model.failure.Failure;
import io.sparktriage.internal.model.failure.Fault;
import io.sparktriage.internal.rule.Context;
import io.sparktriage.internal.rule.FindingBuilder;
import io.sparktriage.internal.text.Units;
import io.sparktriage.rule.Rule;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An incident in its setting, with the phrases that all the rules use for who and where. */
public final class IncidentContext {
    private static final int MOST_NAMED = 3;

    public final Context context;
    public final Incident incident;
    /** Whether the application ended on it. */
    public final boolean fatal;

    public final @Nullable Stage stage;
    /** The JVM in which it happened. */
    public final Role role;

    /** Its entry in the catalogue, which may be a team's; null for an unknown exception. */
    public final @Nullable EntryMatch known;

    private final Rule rule;

    IncidentContext(Rule rule, Context context, Incident incident) {
        this.rule = rule;
        this.context = context;
        this.incident = incident;
        this.fatal = FailureAnalysis.of(context).isFatal(incident);
        this.stage = incident.stage();
        this.known = CatalogueAnswers.of(context).entry(incident);
        this.role = incident.onDriver() ? Role.DRIVER : Role.runningTasks(context.platform());
    }

    /** Starts the finding, with the stage first so that its settings are the ones that count. */
    public FindingBuilder finding(String summary) {
        FindingBuilder finding = new FindingBuilder(rule, asSummary(summary));
        if (stage != null) {
            finding.stage(stage);
        }
        List<String> places = places();
        if (places.size() > 1) {
            finding.evidence("calledFrom", String.join(", from ", places.subList(1, places.size())));
        }
        return finding.at(places.isEmpty() ? null : places.get(0));
    }

    /** Returns the user's line that matters and its callers: the error's own, else where the driver started the work. */
    private List<String> places() {
        if (error().userFrame() != null) {
            return error().chain().places();
        }
        Query query = query();
        String started =
                stage != null && stage.userCode() != null ? stage.userCode() : query == null ? null : query.userCode();
        Failure uncaught = incident.uncaught();
        List<String> driver = uncaught == null ? List.of() : uncaught.chain().places();
        if (started == null) {
            return driver.isEmpty() ? Stream.ofNullable(placeOfRunningJob()).toList() : driver;
        }
        if (driver.contains(started)) {
            return driver;
        }
        List<String> places = new ArrayList<>(List.of(started));
        if (stage != null && started.equals(stage.userCode())) {
            places.addAll(stage.callers());
        } else if (query != null) {
            places.addAll(query.callers());
        }
        return places;
    }

    public Fault fault() {
        return incident.fault();
    }

    public Failure error() {
        return incident.error();
    }

    public Platform platform() {
        return context.platform();
    }

    /** Returns the settings as the failing query saw them. */
    public Settings settings() {
        return context.settings().in(query());
    }

    public String name(Key key) {
        return key.nameOn(platform());
    }

    public Container container() {
        ResourceProfile profile = role == Role.EXECUTOR ? context.ownProfile(stage) : null;
        return profile == null
                ? context.container(role)
                : context.container(role).under(profile, context.settings());
    }

    /** Returns whether it cost a job or came back, so that changing a setting for it is no overreaction. */
    public boolean persistent() {
        return fatal || !incident.aborts().isEmpty() || incident.removals().size() > 1;
    }

    /** Returns {@code executor 3}, {@code executors 1 and 2} or {@code 6 executors}. */
    public String executors() {
        List<ExecutorRemoval> removals = incident.removals();
        if (removals.isEmpty()) {
            return "an executor";
        }
        return removals.size() > MOST_NAMED
                ? Units.count(removals.size(), "executor")
                : Units.list(
                        "executor",
                        removals.stream()
                                .map(removal -> removal.executor().id())
                                .sorted(Comparator.comparingInt(String::length).thenComparing(id -> id))
                                .toList());
    }

    /** Returns the processes that it ended, which may be the driver. */
    public String who() {
        return incident.onDriver() ? "the driver" : executors();
    }

    public String whoWas() {
        return who() + agree(" was", " were");
    }

    /** Returns {@code the driver's} or {@code the executor's}. */
    public String whose() {
        return "the " + role.label() + "'s";
    }

    /** Returns the form that agrees with {@link #executors}. */
    public String agree(String singular, String plural) {
        return incident.removals().size() > 1 ? plural : singular;
    }

    /** Returns the subject of a task's error: {@code a task} or {@code 12 task attempts}; or {@code the driver}. */
    public String tasks() {
        int count = incident.taskFailures().count() > 0
                ? incident.taskFailures().count()
                : incident.fetchFailures().count();
        return incident.onDriver() ? "the driver" : count > 1 ? Units.count(count, "task attempt") : "a task";
    }

    /** Returns {@code " in stage 5"}, or nothing. */
    public String inStage() {
        Set<Integer> struck = new TreeSet<>();
        incident.stageLosses().forEach((attempt, loss) -> {
            if (!loss.failures().isEmpty()) {
                struck.add(attempt.id());
            }
        });
        if (struck.size() > 1) {
            return " in " + Units.list("stage", struck);
        }
        // Where it only broke others' fetches, the stage is no place of the cause.
        return stage == null || (struck.isEmpty() && !incident.removals().isEmpty()) ? "" : " in stage " + stage.id();
    }

    /** Returns the tasks that failed on it in its main stage. */
    public List<TaskFailure> failures() {
        Incident.StageLoss loss = incident.stageLosses().get(stage);
        return loss == null ? List.of() : loss.failures();
    }

    /** Returns the highest sample of the JVMs concerned; 0 if none was taken. */
    public long peak(ToLongFunction<MemoryPeaks> metric) {
        long peak =
                role == Role.DRIVER ? metric.applyAsLong(context.application().driverMemory()) : 0;
        for (ExecutorRemoval removal : incident.removals()) {
            peak = Math.max(peak, metric.applyAsLong(removal.executor().memory()));
        }
        return incident.removals().isEmpty() && !incident.onDriver() && stage != null
                ? Math.max(peak, metric.applyAsLong(stage.memory()))
                : peak;
    }

    private @Nullable Query query() {
        List<Abort> aborts = incident.aborts();
        return stage != null
                ? stage.query()
                : aborts.isEmpty() ? null : aborts.get(aborts.size() - 1).query();
    }

    /** Returns the built-in entry of a fault that has a rule of its own. */
    public EntryMatch entry() {
        return Objects.requireNonNull(Catalogue.BUILT_IN.match(error()));
    }

    /** Starts the finding with the cause and the meaning that the built-in entry gives. */
    public FindingBuilder findingOfEntry() {
        FindingBuilder finding = finding(entry().cause(circumstances()).orElseThrow());
        String meaning = entry().meaning(circumstances());
        return meaning.isEmpty() ? finding : finding.detail(meaning);
    }

    public String fixOfEntry() {
        return entry().fix(circumstances());
    }

    /** Returns the fix that the catalogue has for a clue. */
    public String fixOf(Clue clue) {
        return Catalogue.entryOf(clue).fix(circumstances());
    }

    /** Returns what an entry's conditions and placeholders need to know of this incident. */
    public Circumstances circumstances() {
        List<String> hosts = incident.removals().stream()
                .map(removal -> removal.executor().host())
                .filter(host -> !host.isEmpty())
                .distinct()
                .toList();
        Map<String, String> words = Map.of(
                "who", who(),
                "was", agree("was", "were"),
                "its", agree("its", "their"),
                "whose", whose(),
                "stage", inStage(),
                "nodes", hosts.isEmpty() ? "its node" : Units.list("node", hosts),
                "code", Integer.toString(error().exitCode()),
                "reason", error().message(),
                "where", whereToLook(context));
        // Where a task's work was started is not where it went wrong.
        String place = incident.onDriver() ? places().stream().findFirst().orElse(null) : error().userFrame();
        return new Circumstances(
                platform(),
                incident.onDriver(),
                OverwrittenInput.errorOf(context, incident).clues(),
                place,
                words);
    }

    /** Returns a sentence as a finding's summary, which begins with a capital and has no full stop. */
    public static String asSummary(String sentence) {
        int end = sentence.endsWith(".") && !sentence.endsWith("...") ? sentence.length() - 1 : sentence.length();
        // The launcher's name keeps its small letter.
        return sentence.startsWith("spark")
                ? sentence.substring(0, end)
                : Character.toUpperCase(sentence.charAt(0)) + sentence.substring(1, end);
    }

    /** Returns {@code 4 GiB heap}, or the noun alone if the size is unknown. */
    public static String sized(long bytes, String noun) {
        return bytes > 0 ? Units.bytes(bytes) + " " + noun : noun;
    }

    /** Returns where this platform records why an application ended. */
    public static String whereToLook(Context context) {
        return switch (context.platform().manager()) {
            case YARN -> "the diagnostics in yarn application -status, then the end of the driver's log";
            case KUBERNETES -> "the driver pod's last state in kubectl describe pod, then the end of its log";
            case DATABRICKS -> "the cluster's event log, then the end of the driver's log";
            case EMR_SERVERLESS, GLUE -> "the job run's error message, then the end of the driver's log";
            case STANDALONE, MESOS, LOCAL, UNKNOWN -> "the end of the driver's log, then dmesg on its host";
        };
    }

    /** Returns the line that started the job which it failed, or which was running when the application ended on it. */
    private @Nullable String placeOfRunningJob() {
        Stream<Job> cutShort = fatal ? FailureAnalysis.of(context).finalStatus().cutShort().stream() : Stream.empty();
        return Stream.concat(incident.aborts().stream().map(Abort::job).filter(Objects::nonNull), cutShort)
                .flatMap(job -> job.stageIds().stream().sorted(Comparator.reverseOrder()))
                .map(context::stage)
                .filter(Objects::nonNull)
                .map(Stage::userCode)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }
}
