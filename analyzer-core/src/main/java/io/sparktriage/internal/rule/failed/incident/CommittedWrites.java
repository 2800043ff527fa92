package io.sparktriage.internal.rule.failed.incident;

import io.sparktriage.internal.catalogue.Catalogue;
import io.sparktriage.internal.catalogue.Circumstances;
import io.sparktriage.internal.catalogue.EntryMatch;
import io.sparktriage.internal.fact.failure.FailureAnalysis;
import io.sparktriage.internal.fact.failure.Incident;
import io.sparktriage.internal.model.CallSite;
import io.sparktriage.internal.model.LoggedError;
import io.sparktriage.internal.model.Stage;
import io.sparktriage.internal.model.failure.Clue;
import io.sparktriage.internal.model.failure.Failure;
import io.sparktriage.internal.rule.Context;
import io.sparktriage.internal.rule.FindingBuilder;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Finds out whether a failed application's last write may have gone through, in whole or in part, so that running it again
 * would write the same rows twice. This does not depend on which rule explains the failure.
 */
final class CommittedWrites {
    /** The writers that make their output visible piece by piece. */
    private static final List<Clue> WRITERS = List.of(Clue.JDBC_WRITE, Clue.KAFKA_WRITE, Clue.FILE_COMMIT);

    private CommittedWrites() {}

    /** Returns what to check before running again; empty if nothing shows such a write, or the application survived. */
    static Optional<String> warning(Context context, Incident incident) {
        if (!FailureAnalysis.of(context).isFatal(incident)) {
            return Optional.empty();
        }
        List<Failure> errors = fatalErrors(context, incident);
        boolean overJdbc = incident.stageLosses().keySet().stream().anyMatch(CommittedWrites::writesOverJdbc);
        Stream<EntryMatch> commits =
                errors.stream().map(context.catalogue()::possibleCommit).filter(Objects::nonNull);
        Stream<EntryMatch> writers = WRITERS.stream()
                .filter(writer -> (overJdbc && writer == Clue.JDBC_WRITE)
                        || errors.stream().anyMatch(error -> error.shows(writer)))
                .map(Catalogue::entryOf);
        return Stream.concat(commits, writers)
                .findFirst()
                .map(entry -> entry.fix(Circumstances.of(
                        context.platform(),
                        incident.onDriver(),
                        incident.error().clues())));
    }

    /** Puts the warning at the start of a finding's first advice, which is all that a short report shows. */
    static void addWarning(IncidentContext failure, FindingBuilder finding) {
        CatalogueAnswers.of(failure.context).commitWarning(failure.incident).ifPresent(warning -> {
            EntryMatch known = failure.known;
            if (known != null && known.entry().mayHaveCommitted()) {
                // The entry's own fix is the warning, and has been given.
                return;
            }
            finding.warnFirst(warning);
        });
    }

    /** Returns every error that ended a job, a query or the driver, and of this incident's failed tasks. */
    private static List<Failure> fatalErrors(Context context, Incident incident) {
        List<Failure> errors = new ArrayList<>(List.of(incident.error()));
        for (Incident any : FailureAnalysis.of(context).all()) {
            any.aborts().forEach(abort -> errors.add(abort.error()));
            Failure uncaught = any.uncaught();
            if (uncaught != null) {
                errors.add(uncaught);
            }
        }
        context.application().text().of(LoggedError.Kind.UNCAUGHT).forEach(error -> errors.add(error.failure()));
        incident.stageLosses().values().stream()
                .flatMap(loss -> loss.failures().stream().limit(1))
                .forEach(task -> errors.add(task.error()));
        return errors.stream().distinct().toList();
    }

    /** A lost executor leaves no stack trace, but the last stage of DataFrameWriter.jdbc is named after that call. */
    private static boolean writesOverJdbc(Stage stage) {
        return CallSite.method(stage.summary().name()).equals("jdbc")
                && stage.summary().shuffleWriteBytes() == 0;
    }
}
