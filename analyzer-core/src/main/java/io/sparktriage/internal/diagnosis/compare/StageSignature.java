package io.sparktriage.internal.diagnosis.compare;

import io.sparktriage.internal.fact.recurrence.RunMarks;
import io.sparktriage.internal.model.CallSite;
import io.sparktriage.internal.model.PlanNode;
import io.sparktriage.internal.model.Rdd;
import io.sparktriage.internal.model.Stage;
import io.sparktriage.internal.model.StagePlan;
import io.sparktriage.internal.model.UserCode;
import io.sparktriage.internal.model.operator.Operator;
import io.sparktriage.internal.model.operator.OperatorKind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a stage does and where in the code, free of ids, literals and partition counts.
 *
 * @param site the place in the user's code, such as {@code Orders.scala:88}; empty if unknown
 * @param detail its operators with their columns, and the keys of the shuffles around it
 * @param shape its main operators alone, the same whichever join or aggregation the planner chose
 * @param label its main operators as a person knows them, from the first to run to the last
 */
record StageSignature(String site, List<String> detail, List<String> shape, String label) {
    private static final int MOST_LABELLED = 4;

    /** Operators that the planner adds or drops as it sees fit. */
    private static final Set<OperatorKind> INCIDENTAL = EnumSet.of(
            OperatorKind.PROJECT,
            OperatorKind.FILTER,
            OperatorKind.SORT,
            OperatorKind.SHUFFLE_READ,
            OperatorKind.LOCAL_LIMIT,
            OperatorKind.COALESCE,
            OperatorKind.BATCH_CONVERSION,
            OperatorKind.OBJECT_CONVERSION,
            OperatorKind.WRITE_FILES,
            OperatorKind.REUSED_EXCHANGE,
            OperatorKind.WRAPPER);

    /** A number on its own, as in {@code (id % 1000)} or {@code hashpartitioning(key, 200)}, or a quoted text. */
    private static final Pattern LITERAL = Pattern.compile("(?<![\\p{L}_\\d])-?\\d[\\d.:E-]*|'[^']*'");

    static StageSignature of(Stage stage) {
        String site = Objects.requireNonNullElse(stage.userCode(), "");
        StagePlan plan = stage.plan();
        return plan.operators().isEmpty() ? ofRdds(site, stage) : ofPlan(site, plan);
    }

    /** Returns what a stage's name, such as {@code count at Orders.scala:88}, says of it. */
    static StageSignature ofName(String name) {
        String site = UserCode.find(name, "");
        String label = site == null ? "stages that name no line of your code" : name.substring(0, name.indexOf(' '));
        return new StageSignature(Objects.requireNonNullElse(site, ""), List.of(label), List.of(label), label);
    }

    private static StageSignature ofPlan(String site, StagePlan plan) {
        List<String> detail = new ArrayList<>();
        List<Operator> main = new ArrayList<>();
        for (PlanNode node : plan.operators()) {
            if (node.kind() != OperatorKind.SHUFFLE_READ) {
                detail.add(masked(node));
            }
            if (!INCIDENTAL.contains(node.kind()) || node.operator().isOrderBy()) {
                main.add(0, node.operator());
            }
        }
        plan.inputs().forEach(input -> detail.add("from " + masked(input)));
        if (plan.output() != null) {
            detail.add("to " + masked(plan.output()));
        }
        if (main.isEmpty()) {
            plan.operators().forEach(node -> main.add(0, node.operator()));
        }
        return new StageSignature(
                site,
                detail,
                main.stream().map(StageSignature::family).distinct().toList(),
                label(main.stream().map(Operator::plainName).toList()));
    }

    private static StageSignature ofRdds(String site, Stage stage) {
        List<String> operations = new ArrayList<>();
        for (Rdd rdd : stage.rdds()) {
            String operation = rdd.scope().name().isEmpty()
                    ? rdd.origin().operation()
                    : rdd.scope().plainName();
            operations.add(RunMarks.mask(operation));
        }
        if (operations.isEmpty()) {
            String method = CallSite.method(stage.summary().name());
            operations.add(method.isEmpty() ? stage.summary().name() : method);
        }
        List<String> distinct = operations.stream().distinct().toList();
        return new StageSignature(site, operations, distinct, label(distinct));
    }

    /** Returns the site without its line, which any edit moves. */
    String file() {
        int colon = site.lastIndexOf(':');
        return RunMarks.mask(colon < 0 ? site : site.substring(0, colon));
    }

    /** Returns the distinct words of the detail and the shape. */
    Set<String> words() {
        return Stream.concat(detail.stream(), shape.stream())
                .flatMap(text -> Arrays.stream(text.split("[^\\p{L}\\d_]+")))
                .filter(word -> !word.isEmpty())
                .collect(Collectors.toSet());
    }

    private static String family(Operator operator) {
        if (operator.kind().isJoin()) {
            return "Join";
        }
        return operator.kind().isAggregate() ? "Aggregate" : RunMarks.mask(operator.plainName());
    }

    private static String masked(PlanNode node) {
        return LITERAL.matcher(RunMarks.mask(node.operator().stableDescription()))
                .replaceAll("*");
    }

    private static String label(List<String> operators) {
        List<String> distinct = operators.stream().distinct().toList();
        String shown = distinct.stream().limit(MOST_LABELLED).collect(Collectors.joining(", "));
        return distinct.size() > MOST_LABELLED ? shown + ", ..." : shown;
    }
}
