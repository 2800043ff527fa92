package io.sparktriage.benchmarks.lab.jobs;

import org.apache.spark.sql.SparkSession;

/**
 * Writes the event logs in {@code testdata/queries}. Each argument names a sample, which runs as an application of its own.
 * The {@code seed} samples write the tables that the others read, in the folder {@code data} under the working directory.
 */
public final class QueryJobs {
    private QueryJobs() {}

    public static void main(String[] names) throws Exception {
        for (String name : names) {
            try (SparkSession spark = SparkSession.builder().appName(name).getOrCreate()) {
                run(name, spark);
            }
        }
    }

    private static void run(String name, SparkSession spark) throws Exception {
        switch (name) {
            case "seed" -> ScanSamples.seed(spark);
            case "seed-people" -> JoinSamples.seed(spark);
            case "seed-warehouse" -> WarehouseSamples.seed(spark);
            case "warehouse-reports" -> WarehouseSamples.reports(spark);
            case "counts-side-by-side" -> WarehouseSamples.sideBySide(spark);
            case "self-join" -> JoinSamples.selfJoin(spark, "a.visitor = b.visitor");
            case "self-join-fixed" -> JoinSamples.selfJoin(spark, "a.visitor = b.visitor and a.visit = b.visit");
            case "explode-then-filter" -> JoinSamples.explodeThenFilter(spark);
            case "small-fan-outs" -> JoinSamples.smallFanOuts(spark);
            case "or-join" -> JoinSamples.orJoin(spark);
            case "or-join-fixed" -> JoinSamples.unionOfJoins(spark);
            case "not-in" -> JoinSamples.notIn(spark);
            case "no-condition" -> JoinSamples.noCondition(spark);
            case "few-bands" -> JoinSamples.fewBands(spark);
            case "filter-beside-partition" -> ScanSamples.oneDay(spark, "to_date(taken) = date'2024-01-08'");
            case "filter-on-partition" -> ScanSamples.oneDay(spark, "day = 7");
            case "wide-filter" -> ScanSamples.oneDay(spark, "level > 20");
            case "cast-in-filter" -> ScanSamples.castInFilter(spark);
            case "inferred-json" -> ScanSamples.inferredJson(spark);
            case "declared-json" -> ScanSamples.declaredJson(spark);
            case "reused-view" -> ScanSamples.reusedView(spark, false);
            case "cached-view" -> ScanSamples.reusedView(spark, true);
            case "separate-reports" -> ScanSamples.separateReports(spark);
            case "python-filter" -> PythonSamples.filterAfterShuffle(spark, "is_valid(code)");
            case "python-filter-fixed" -> PythonSamples.filterAfterShuffle(spark, "code rlike '^[0-9]+[a-f]'");
            case "python-on-totals" -> PythonSamples.onTotals(spark);
            case "slow-sink" -> StreamSamples.slowSink(spark);
            case "catching-up" -> StreamSamples.catchingUp(spark);
            case "unbounded-keys" -> StreamSamples.unboundedKeys(spark);
            case "watermark-unused" -> StreamSamples.watermarkUnused(spark);
            case "bounded-state" -> StreamSamples.boundedState(spark);
            default -> throw new IllegalArgumentException("No such sample: " + name);
        }
    }
}
