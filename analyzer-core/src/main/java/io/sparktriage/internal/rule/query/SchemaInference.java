package io.sparktriage.internal.rule.query;

import io.sparktriage.internal.fact.plan.SchemaPass;
import io.sparktriage.internal.model.CallSite;
import io.sparktriage.internal.model.Platform;
import io.sparktriage.internal.model.Stage;
import io.sparktriage.internal.rule.Chart;
import io.sparktriage.internal.rule.Context;
import io.sparktriage.internal.rule.FindingBuilder;
import io.sparktriage.internal.rule.stage.StageCheck;
import io.sparktriage.internal.text.Units;
import io.sparktriage.report.StageSummary;
import io.sparktriage.rule.Rule;
import io.sparktriage.rule.TaskMetric;
import io.sparktriage.rule.Threshold;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A whole pass over text files before the job can begin to use them. */
final class SchemaInference extends StageCheck {
    private static final Threshold LEAST_BYTES =
            new Threshold("schema-inference.least-bytes", 8 * Units.MIB, "The least input of the pass");
    private static final Rule RULE = new Rule(
            "schema-inference",
            Rule.Category.SLOW,
            "Spark reads CSV, JSON or XML files once only to infer their schema.",
            "Give the reader the schema.",
            List.of(LEAST_BYTES));

    /** A shorter pass is mostly the start of its job. */
    private static final long LEAST_MS = 1_000;
    /** So many small files make the pass costly whatever their size. */
    private static final int MANY_TASKS = 100;

    SchemaInference() {
        super(RULE, Chart.STAGES);
    }

    @Override
    protected @Nullable Signal inspect(Context context, Stage stage) {
        StageSummary summary = stage.summary();
        if ((summary.inputBytes() < context.threshold(LEAST_BYTES) && summary.numTasks() < MANY_TASKS)
                || spanMs(stage) < LEAST_MS
                || !SchemaPass.ranIn(stage)) {
            return null;
        }
        return new Signal(spanMs(stage), summary.inputBytes(), () -> describe(context, stage));
    }

    private static FindingBuilder describe(Context context, Stage stage) {
        long bytes = stage.summary().inputBytes();
        String call = CallSite.method(stage.summary().name());
        Platform.Language language = context.platform().language();
        String printed = switch (language) {
            case PYTHON -> "df.schema.simpleString()";
            case JAVA -> "df.schema().toDDL()";
            case SCALA -> "df.schema.toDDL";
        };
        FindingBuilder finding = new FindingBuilder(
                        RULE, "Stage " + stage.id() + " reads " + Units.bytes(bytes) + " only to find its schema")
                .detail("The " + call + " call was given no schema, so it parsed "
                        + PlanWords.rows((double) stage.tasks().sum(TaskMetric.INPUT_RECORDS))
                        + " to infer one. Each query then reads the files again.")
                .evidence("inputBytes", bytes)
                .fix(
                        "Give the reader the schema. " + printed
                                + " prints the inferred one, ready to paste. Add the option mode=FAILFAST, or a value that does not fit it becomes null. A column that is added later is not read.");
        if (call.equals("sql") || call.startsWith("create")) {
            return finding.snippet("CREATE TABLE name (id BIGINT, ...) USING ...");
        }
        boolean java = language == Platform.Language.JAVA;
        return finding.snippet("spark.read" + (java ? "()" : "") + ".schema(\"id BIGINT, ...\")." + call + "(path)"
                + (java ? ";" : ""));
    }
}
