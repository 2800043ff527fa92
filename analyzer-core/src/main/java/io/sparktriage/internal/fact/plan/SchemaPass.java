package io.sparktriage.internal.fact.plan;

import io.sparktriage.internal.model.CallSite;
import io.sparktriage.internal.model.Rdd;
import io.sparktriage.internal.model.Stage;
import io.sparktriage.internal.model.operator.RddOrigin;
import io.sparktriage.internal.model.operator.ScanSpec;
import io.sparktriage.report.StageSummary;
import java.util.List;
import java.util.Set;

/** Recognises the job that a reader starts to find the schema of CSV, JSON or XML. */
public final class SchemaPass {
    private static final Set<String> FORMATS = Set.of("csv", "json", "xml");
    /** Calls that read whatever format they are told to. */
    private static final Set<String> READERS = Set.of("load", "sql", "createTable", "createExternalTable");

    private SchemaPass() {}

    /** Returns whether a stage read its input only to infer a schema. Such a job belongs to no plan, and writes nothing. */
    public static boolean ranIn(Stage stage) {
        StageSummary summary = stage.summary();
        if (summary.inputBytes() == 0 || summary.outputBytes() > 0 || summary.shuffleWriteBytes() > 0) {
            return false;
        }
        String call = CallSite.method(summary.name());
        if (!FORMATS.contains(call) && !READERS.contains(call)) {
            return false;
        }
        List<Rdd> rdds = stage.rdds();
        return !rdds.isEmpty()
                && (stage.query() == null || rdds.get(rdds.size() - 1).origin().call() == RddOrigin.Call.MAP_PARTITIONS)
                && (FORMATS.contains(call) || rdds.stream().anyMatch(SchemaPass::readsRawText));
    }

    private static boolean readsRawText(Rdd rdd) {
        return rdd.kind() == RddOrigin.Kind.WHOLE_FILES
                || (rdd.scope().kind().isScan() && rdd.scope().scan().format() == ScanSpec.Format.TEXT);
    }
}
