package io.sparktriage.internal.fact.failure;

import io.sparktriage.internal.fact.plan.StageOperator;
import io.sparktriage.internal.model.CallSite;
import io.sparktriage.internal.model.PlanNode;
import io.sparktriage.internal.model.Query;
import io.sparktriage.internal.model.Stage;
import io.sparktriage.internal.model.TaskFailure;
import io.sparktriage.internal.model.failure.Clue;
import io.sparktriage.internal.model.failure.Failure;
import io.sparktriage.internal.model.operator.Operator;
import io.sparktriage.internal.model.operator.OperatorKind;
import io.sparktriage.internal.model.operator.ScanSpec;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The operation that was taking memory when it ran out.
 *
 * @param name as the user's code has it, such as {@code collect_set} or {@code toPandas}
 * @param proven whether the error's own frames show it; else the stage's plan or name only suggests it
 */
public record FailingOperation(Kind kind, String name, boolean proven) {
    private static final int MOST_TRACES = 20;
    private static final Set<String> COLLECTING_CALLS =
            Set.of("collect", "collectAsList", "collectAsMap", "toPandas", "toArrow");

    /** Operations that hold their data whole, and cannot spill it. */
    public enum Kind {
        COLLECT,
        TO_PANDAS,
        BROADCAST,
        /** An aggregate that keeps every value of a key. */
        GATHERING_AGGREGATE,
        GROUP_BY_KEY,
        PANDAS_GROUPS,
        WINDOW,
        JDBC_FETCH,
        WHOLE_FILE,
        STREAM_STATE,
        FILE_LISTING,
        PLANNING
    }

    /** Returns it, or null if neither the stack traces nor the plan point at one. */
    public static @Nullable FailingOperation of(Incident incident) {
        Stage stage = incident.stage();
        if (incident.onDriver()) {
            return onDriver(incident, stage);
        }
        Stream<Failure> ofTasks = incident.stageLosses().values().stream()
                .flatMap(loss -> loss.failures().stream())
                .map(TaskFailure::error);
        return Stream.concat(Stream.of(incident.error()), ofTasks)
                .limit(MOST_TRACES)
                .map(error -> inTask(error, stage))
                .filter(Objects::nonNull)
                .findFirst()
                // The user's own function says more than the plan around it.
                .orElseGet(() -> stage == null || isInJvmUserCode(incident.error()) ? null : inPlan(stage));
    }

    /** The driver's error comes on whichever thread next asks for memory, so what the job was doing says more than its frames. */
    private static @Nullable FailingOperation onDriver(Incident incident, @Nullable Stage stage) {
        Failure own = incident.error();
        Set<Clue> clues = EnumSet.noneOf(Clue.class);
        Stream.concat(
                        Stream.of(own, incident.uncaught()),
                        incident.aborts().stream().map(Abort::error))
                .filter(Objects::nonNull)
                .forEach(error -> clues.addAll(error.clues()));
        if (clues.contains(Clue.BUILDING_BROADCAST) || (stage != null && Broadcasts.isBuiltBy(stage))) {
            return new FailingOperation(Kind.BROADCAST, "broadcast", true);
        }
        if (clues.contains(Clue.TO_PANDAS)) {
            return new FailingOperation(Kind.TO_PANDAS, "toPandas", true);
        }
        if (own.shows(Clue.FILE_LISTING)) {
            return new FailingOperation(Kind.FILE_LISTING, "listing", true);
        }
        if (own.shows(Clue.PLANNING)) {
            return new FailingOperation(Kind.PLANNING, "planning", true);
        }
        boolean framed = clues.contains(Clue.COLLECTING);
        return framed || collectingCall(stage) != null
                ? collect(stage, framed || (incident.proven() && own.shows(Clue.RECEIVING_RESULT)))
                : null;
    }

    private static @Nullable FailingOperation inTask(Failure error, @Nullable Stage stage) {
        if (error.shows(Clue.JDBC_FETCH)) {
            return new FailingOperation(Kind.JDBC_FETCH, "JDBC", true);
        }
        boolean packing = error.shows(Clue.PACKING_RESULT);
        if (error.shows(Clue.READING_BROADCAST) || (packing && stage != null && Broadcasts.isBuiltBy(stage))) {
            return new FailingOperation(Kind.BROADCAST, "broadcast", true);
        }
        if (packing) {
            return collect(stage, true);
        }
        String gathering = stage == null ? null : gathering(stage);
        if (error.shows(Clue.COLLECT_LIST) || (gathering != null && error.shows(Clue.AGGREGATING))) {
            String inTrace = error.shows(Clue.COLLECT_SET) ? "collect_set" : "collect_list";
            return new FailingOperation(Kind.GATHERING_AGGREGATE, Objects.requireNonNullElse(gathering, inTrace), true);
        }
        if (error.shows(Clue.WHOLE_FILE)) {
            return new FailingOperation(Kind.WHOLE_FILE, "read", true);
        }
        if (error.shows(Clue.STREAM_STATE)) {
            return new FailingOperation(Kind.STREAM_STATE, "state", true);
        }
        if (error.shows(Clue.GROUP_BY_KEY)) {
            return new FailingOperation(Kind.GROUP_BY_KEY, "groupByKey", true);
        }
        if (error.shows(Clue.PANDAS_GROUPS)) {
            return new FailingOperation(Kind.PANDAS_GROUPS, "applyInPandas", false);
        }
        if (error.shows(Clue.OBJECT_AGGREGATE)
                && (stage == null || stage.plan().operators().isEmpty())) {
            return new FailingOperation(Kind.GATHERING_AGGREGATE, "an aggregate such as collect_list", false);
        }
        return gathering == null && error.shows(Clue.WINDOW) ? new FailingOperation(Kind.WINDOW, "window", true) : null;
    }

    private static boolean isInJvmUserCode(Failure error) {
        return error.fault().isOutOfMemoryError() && error.chain().root().inUserCode();
    }

    private static @Nullable FailingOperation inPlan(Stage stage) {
        String gathering = gathering(stage);
        if (gathering != null) {
            return new FailingOperation(Kind.GATHERING_AGGREGATE, gathering, false);
        }
        List<Operator> operators =
                stage.plan().operators().stream().map(PlanNode::operator).toList();
        if (operators.stream().anyMatch(operator -> operator.python() == Operator.Python.WHOLE_GROUPS)) {
            return new FailingOperation(Kind.PANDAS_GROUPS, "applyInPandas", false);
        }
        if (stage.plan().has(OperatorKind.WINDOW)) {
            return new FailingOperation(Kind.WINDOW, "window", false);
        }
        if (operators.stream()
                        .anyMatch(operator ->
                                operator.kind().isScan() && operator.scan().format() == ScanSpec.Format.JDBC)
                && stage.summary().numCompleteTasks() == 0) {
            return new FailingOperation(Kind.JDBC_FETCH, "JDBC", false);
        }
        if (StageOperator.of(stage).kind() == StageOperator.Kind.GROUP_BY_KEY) {
            return new FailingOperation(Kind.GROUP_BY_KEY, "groupByKey", false);
        }
        boolean returnsAllItReads = !operators.isEmpty()
                && stage.plan().output() == null
                && operators.stream().noneMatch(FailingOperation::hidesResultSize);
        return returnsAllItReads && collectingCall(stage) != null ? collect(stage, false) : null;
    }

    /** Returns whether an operator cuts the rows down or runs code of its own, so that the stage's input says nothing of its result. */
    private static boolean hidesResultSize(Operator operator) {
        return switch (operator.kind()) {
            case LIMIT, LOCAL_LIMIT, WINDOW_GROUP_LIMIT, MAP_ELEMENTS, MAP_PARTITIONS, MAP_GROUPS -> true;
            case SCAN -> operator.scan().source() == ScanSpec.Source.RDD;
            default -> operator.kind().isAggregate() || operator.kind().isJoin();
        };
    }

    /** Returns the collecting of a stage's result, by the name that the user's code has for it. */
    public static FailingOperation collect(@Nullable Stage stage, boolean proven) {
        String call = Objects.requireNonNullElse(collectingCall(stage), "collect");
        return new FailingOperation(call.equals("toPandas") ? Kind.TO_PANDAS : Kind.COLLECT, call, proven);
    }

    private static @Nullable String collectingCall(@Nullable Stage stage) {
        if (stage == null) {
            return null;
        }
        Query query = stage.query();
        return Stream.of(stage.summary().name(), query == null ? "" : query.description())
                .map(CallSite::method)
                .filter(COLLECTING_CALLS::contains)
                .findFirst()
                .orElse(null);
    }

    private static @Nullable String gathering(Stage stage) {
        return stage.plan().operators().stream()
                .filter(node -> node.kind().isAggregate() || node.kind().isWindow())
                .map(node -> node.operator().aggregate().gathering())
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }
}
