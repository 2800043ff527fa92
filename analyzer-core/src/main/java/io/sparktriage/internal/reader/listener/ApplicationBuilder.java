package io.sparktriage.internal.reader.listener;

import io.sparktriage.internal.model.Application;
import io.sparktriage.internal.model.Environment;
import io.sparktriage.internal.model.Job;
import io.sparktriage.internal.model.Query;
import io.sparktriage.internal.model.StreamingQuery;
import io.sparktriage.internal.model.SummedActions;
import io.sparktriage.internal.model.TextEvidence;
import io.sparktriage.internal.reader.TextPool;
import io.sparktriage.internal.reader.event.Event;
import io.sparktriage.internal.reader.event.EventType;
import io.sparktriage.internal.reader.event.Fields;
import io.sparktriage.internal.reader.event.StageInfo;
import io.sparktriage.internal.text.Units;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Makes the model of one application attempt. An event log feeds it through {@link #accept}. Text logs feed it through the
 * public methods here and on its listeners, which are those that the events end in.
 */
public final class ApplicationBuilder {
    private static final int LONGEST_COMMAND = 20_000;

    private final TextPool texts;
    private final DroppedEvents droppedEvents = new DroppedEvents();
    public final StageListener stages;
    public final ExecutorListener executors;
    public final TaskListener tasks;
    public final JobListener jobs;

    final QueryListener queries;
    private final StreamListener streams;
    private final RepeatedActions repeated;

    private Environment environment = new Environment(Map.of(), Map.of(), "", "");
    private String id = "";
    private String attemptId = "";
    private String name = "";
    private String user = "";
    private String sparkVersion = "";
    private boolean beforeSpark3;
    private boolean started;
    private boolean ended;
    private int exitCode;
    private long startTime;
    private long endTime;
    private long earliest = Long.MAX_VALUE;
    private long latest;

    /** Starts a model that is never summed up, for text logs. Their reader has bounds of its own. */
    public ApplicationBuilder(TextPool texts) {
        this(texts, Long.MAX_VALUE);
    }

    ApplicationBuilder(TextPool texts, long mostStagesAndQueries) {
        this.texts = texts;
        stages = new StageListener(texts, droppedEvents);
        executors = new ExecutorListener(texts);
        tasks = new TaskListener(stages, executors, texts, droppedEvents);
        jobs = new JobListener(stages, texts, droppedEvents);
        queries = new QueryListener(texts);
        streams = new StreamListener(texts);
        repeated = new RepeatedActions(queries, jobs, stages, mostStagesAndQueries);
    }

    boolean started() {
        return started;
    }

    boolean ended() {
        return ended;
    }

    boolean beforeSpark3() {
        return beforeSpark3;
    }

    /** Returns whether an application's start only repeats this one's, as the head of a vendor's rolled part may. */
    boolean isRepeatedBy(Event start) {
        return !ended
                && start.time == startTime
                && texts.clean(start.fields.text("App ID")).equals(id);
    }

    /** Returns what to call it in a warning. */
    String label() {
        return (id.isEmpty() ? name : id) + (attemptId.isEmpty() ? "" : " attempt " + attemptId);
    }

    void accept(EventType type, Event event) {
        if (type != EventType.TASK_START && type != EventType.TASK_END) {
            acceptOther(type, event, at(event.time));
        } else if (event.stageId >= 0 && event.task.id() >= 0) {
            at(event.task.launchTime());
            at(event.task.finishTime());
            if (type == EventType.TASK_START) {
                tasks.started(event, latest);
            } else {
                tasks.ended(event, latest);
            }
        }
    }

    private void acceptOther(EventType type, Event event, long now) {
        Fields fields = event.fields;
        switch (type) {
            case LOG_START, PART_START -> version(fields.text("Spark Version"));
            case ENVIRONMENT -> environment(event);
            case APPLICATION_START ->
                start(
                        fields.text("App ID"),
                        fields.text("App Attempt ID"),
                        fields.text("App Name"),
                        fields.text("User"),
                        event.time);
            case APPLICATION_END -> {
                ended = true;
                endTime = now;
                exitCode = event.exitCode;
            }
            case RESOURCE_PROFILE -> executors.profileAdded(fields);
            case BLOCK_MANAGER_ADDED -> executors.blockManagerAdded(fields);
            case EXECUTOR_ADDED -> executors.added(fields, now);
            case EXECUTOR_REMOVED -> executors.removed(fields.text("Executor ID"), fields.text("Removed Reason"), now);
            case EXECUTOR_METRICS -> sampled(event);
            case JOB_START -> jobs.started(event, now, queries.ofJob(event, now, environment.sparkProperties()));
            case JOB_END -> {
                jobs.ended(event, now);
                repeated.sumUpIfFull(now);
            }
            case STAGE_SUBMITTED -> stageSubmitted(event);
            case STAGE_COMPLETED -> stageCompleted(event);
            case QUERY_START -> queries.started(event, now);
            case QUERY_PLAN -> queries.replanned(event, now);
            case QUERY_DRIVER_METRICS -> queries.measured(event);
            case QUERY_END -> {
                queries.ended(event, now);
                repeated.sumUpIfFull(now);
            }
            case STREAM_START -> streams.started(fields, now);
            case STREAM_PROGRESS -> {
                if (event.progress != null) {
                    streams.progressed(event.progress, now);
                }
            }
            case STREAM_END -> streams.ended(fields, now);
            case TASK_START, TASK_END, UNUSED -> {}
        }
    }

    /** Notes a time, and returns it; or the latest one, if the event has none. */
    private long at(long time) {
        if (time == 0) {
            return latest;
        }
        earliest = Math.min(earliest, time);
        latest = Math.max(latest, time);
        return time;
    }

    /** Takes who the application is and when it started. What is unknown is empty. */
    public void start(String applicationId, String attempt, String applicationName, String userName, long time) {
        started = true;
        startTime = time;
        id = texts.clean(applicationId);
        attemptId = texts.clean(attempt);
        name = texts.clean(applicationName, TextPool.LONG);
        user = texts.clean(userName);
    }

    public void version(String version) {
        if (!version.isEmpty()) {
            sparkVersion = texts.clean(version);
            beforeSpark3 = version.startsWith("1.") || version.startsWith("2.");
        }
    }

    private void environment(Event event) {
        environment = new Environment(
                texts.settings(event.settings),
                texts.settings(event.hadoopSettings),
                texts.clean(event.fields.text("JVM Information/Java Version")),
                texts.clean(event.fields.text("System Properties/sun.java.command"), LONGEST_COMMAND));
    }

    private void sampled(Event event) {
        ExecutorState executor = executors.get(event.fields.text("Executor ID"));
        executor.memory.raise(event.memory);
        if (event.stageId >= 0 && stages.latest(event.stageId) != null && executor.index >= 0) {
            stages.get(event.stageId, event.stageAttempt).sample(event.memory);
        }
    }

    private void stageSubmitted(Event event) {
        for (StageInfo info : event.stageInfos) {
            long now = at(info.submissionTime);
            StageState stage = stages.submitted(info, now);
            jobs.submitted(stage);
            if (event.executionId >= 0) {
                stage.query = queries.ofJob(event, now, environment.sparkProperties());
            }
        }
    }

    private void stageCompleted(Event event) {
        for (StageInfo info : event.stageInfos) {
            at(info.submissionTime);
            StageState stage = stages.completed(info, at(info.completionTime));
            if (stage.ran() && stage.query != null && stage.query.linker != null) {
                stage.query.linker.stageCompleted(stage, info.accumulators);
            }
        }
    }

    /**
     * Returns the model of an event log.
     *
     * @param losses what is known to be missing from the text
     * @param notes warnings that do not make this application's events partial
     */
    Application build(String logName, List<String> losses, List<String> notes) {
        long start = startTime > 0 ? startTime : Math.min(earliest, latest);
        long end = Math.max(start, ended ? endTime : latest);
        SummedActions summed = repeated.finish(end);
        List<StageState> allStages = closeStages(end);
        List<Query> allQueries = queries.build(end, allStages);

        List<String> warnings = new ArrayList<>(losses);
        String dropped = droppedEvents.warning(logName, !losses.isEmpty() || !started);
        if (!started) {
            warnings.add(
                    logName
                            + " has no application start event: its beginning is missing, or Spark stopped before it wrote one.");
        }
        if (dropped != null) {
            warnings.add(dropped);
        }
        if (summed != null) {
            warnings.add(logName + " is too long for this heap, so " + Units.count(summed.count())
                    + " repeated queries and jobs that succeeded were only summed up. The totals include them, and savings are"
                    + " scaled up to them. Tables, pictures and the evidence of findings leave them out. A larger heap (-Xmx)"
                    + " keeps them all.");
        }
        boolean partial = !warnings.isEmpty();
        warnings.addAll(notes);
        if (nothingFinished(allStages, allQueries)) {
            warnings.add(logName + (ended ? " ends" : " stops " + Units.duration(end - start) + " after the start,")
                    + " before any task or query had finished, so it has no figures to judge.");
        }
        for (int index = 0; index < warnings.size(); index++) {
            warnings.set(index, texts.clean(warnings.get(index), LONGEST_COMMAND));
        }
        return application(
                start,
                end,
                jobs.build(end),
                allStages,
                allQueries,
                streams.build(end),
                summed,
                partial,
                warnings,
                TextEvidence.NONE);
    }

    /**
     * Returns the model of an application that is known from its text logs alone.
     *
     * @param shown the settings that the logs show
     * @param end the latest time in the logs
     * @param reachedEnd whether the logs go on to the application's end
     */
    public Application buildFromText(
            Environment shown,
            long end,
            boolean reachedEnd,
            List<StreamingQuery> loggedStreams,
            List<String> warnings,
            TextEvidence evidence) {
        environment = shown;
        ended = reachedEnd;
        // A job whose start is not in the log has an id that counts down from -2.
        List<Job> byStart = jobs.build(end).stream()
                .sorted(Comparator.comparingLong(Job::startTime).thenComparingInt(job -> Math.abs(job.id())))
                .toList();
        return application(
                startTime, end, byStart, closeStages(end), List.of(), loggedStreams, null, true, warnings, evidence);
    }

    /** Gives an end to each stage and task that has none in the log, and returns the stages. */
    private List<StageState> closeStages(long end) {
        List<StageState> allStages = stages.all();
        for (StageState stage : allStages) {
            jobs.settle(stage, end);
        }
        tasks.finish(allStages, executors.build(end));
        return allStages;
    }

    private Application application(
            long start,
            long end,
            List<Job> allJobs,
            List<StageState> allStages,
            List<Query> allQueries,
            List<StreamingQuery> allStreams,
            @Nullable SummedActions summed,
            boolean partial,
            List<String> warnings,
            TextEvidence evidence) {
        return new Application(
                started ? id : environment.sparkProperties().getOrDefault("spark.app.id", ""),
                attemptId.isEmpty() ? null : attemptId,
                started ? name : environment.sparkProperties().getOrDefault("spark.app.name", ""),
                user,
                sparkVersion,
                start,
                end,
                ended,
                exitCode,
                environment.withDriverStorage(executors.driverStorageBytes()),
                allJobs,
                List.copyOf(allStages),
                executors.build(end),
                executors.driverMemory(),
                executors.profiles(),
                allQueries,
                List.copyOf(allStreams),
                summed,
                partial,
                List.copyOf(warnings),
                evidence);
    }

    private static boolean nothingFinished(List<StageState> allStages, List<Query> allQueries) {
        for (StageState stage : allStages) {
            if (stage.summary().numCompleteTasks() > 0 || !stage.taskFailures().isEmpty() || stage.failure() != null) {
                return false;
            }
        }
        return allQueries.stream().noneMatch(Query::ended);
    }
}
