package io.sparktriage.internal.model;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One application attempt, as its event log and its text logs tell it. Times are milliseconds since the epoch. All text in the model has
 * had its secrets masked and its control characters (but the line feed) replaced, so no later step can leak either.
 *
 * @param id empty if the log does not give one; so are {@code name}, {@code user} and {@code sparkVersion}
 * @param startTime of ApplicationStart, else of the earliest event
 * @param endTime of ApplicationEnd, else of the latest event; never before {@code startTime}
 * @param ended whether the log has an ApplicationEnd
 * @param exitCode the outcome record's, or ApplicationEnd's from Spark 4; 0 if there is none
 * @param stages every attempt, skipped and pending ones too, by id and attempt
 * @param executors in the order in which they first appear; {@link TaskTable#executor} indexes this list
 * @param driverMemory the driver's peaks
 * @param summed the actions that are in none of these lists; null unless the log was too long for the heap
 * @param partial whether events are known to be missing (damage, compaction, a lost part, dropped events) or were summed
 *     up, so that the absence of a task does not show an idle core
 * @param warnings what was damaged or missing
 */
public record Application(
        String id,
        @Nullable String attemptId,
        String name,
        String user,
        String sparkVersion,
        long startTime,
        long endTime,
        boolean ended,
        int exitCode,
        Environment environment,
        List<Job> jobs,
        List<Stage> stages,
        List<Executor> executors,
        MemoryPeaks driverMemory,
        Map<Integer, ResourceProfile> resourceProfiles,
        List<Query> queries,
        List<StreamingQuery> streamingQueries,
        @Nullable SummedActions summed,
        boolean partial,
        List<String> warnings,
        TextEvidence text) {

    /** Returns it with what its text logs add. */
    public Application with(TextEvidence evidence, List<String> allWarnings) {
        return new Application(
                id,
                attemptId,
                name,
                user,
                sparkVersion,
                startTime,
                endTime,
                ended,
                exitCode,
                environment,
                jobs,
                stages,
                executors,
                driverMemory,
                resourceProfiles,
                queries,
                streamingQueries,
                summed,
                partial,
                allWarnings,
                evidence);
    }

    /** Returns it with the end that its outcome record states. */
    public Application withDriverEnd(long time, int code) {
        return new Application(
                id,
                attemptId,
                name,
                user,
                sparkVersion,
                startTime,
                time,
                ended,
                code,
                environment,
                jobs,
                stages,
                executors.stream()
                        .map(executor -> executor.withApplicationEnd(time))
                        .toList(),
                driverMemory,
                resourceProfiles,
                queries,
                streamingQueries,
                summed,
                partial,
                warnings,
                text);
    }

    public long durationMs() {
        return endTime - startTime;
    }
}
