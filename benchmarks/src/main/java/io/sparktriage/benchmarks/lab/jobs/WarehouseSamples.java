package io.sparktriage.benchmarks.lab.jobs;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.SparkSession;

/** Ordinary reports over a small warehouse, with selective filters, star joins, subqueries and self-joins. */
final class WarehouseSamples {
    private static final List<String> TABLES = List.of("items", "baskets", "buyers", "goods");
    private static final List<String> REPORTS = List.of(
            "select state, sum(price * (1 - rebate)), avg(units), count(*) from items where sent < date'2023-12-01' group by 1",
            "select sum(price * rebate) from items where year(sent) = 2020 and rebate between 0.05 and 0.07 and units < 24",
            "select brand, sum(price) from items join goods using (good) where sent between date'2021-09-01' and"
                    + " date'2021-09-30' group by 1",
            "select land, year(placed), sum(price) from items join baskets using (basket) join buyers using (buyer) group by 1, 2",
            "select rank, count(*) from items join baskets using (basket) group by 1",
            "select buyer, sum(units) from items join baskets using (basket) where basket in"
                    + " (select basket from items group by 1 having sum(units) > 170) group by 1",
            "select sum(price) from items i join goods g on i.good = g.good where brand = 7 and units <"
                    + " (select 0.2 * avg(units) from items where good = g.good)",
            "select count(*) from items a where state = 1 and exists"
                    + " (select 1 from items b where a.basket = b.basket and a.good <> b.good and b.state = 2)",
            "select land, count(*) from buyers where land in (1, 2, 3) and buyer not in (select buyer from baskets) group by 1",
            "select count(*) from items where price < 0");

    private WarehouseSamples() {}

    static void seed(SparkSession spark) {
        write(
                spark,
                "items",
                4_000_000,
                "id div 4 basket",
                "pmod(hash(id, 1), 100000) good",
                "pmod(hash(id, 2), 50) + 1 units",
                "pmod(hash(id, 3), 90000) / 100 price",
                "pmod(hash(id, 4), 11) / 100 rebate",
                "pmod(hash(id, 5), 3) state",
                "date_add(date'2017-01-01', pmod(hash(id, 6), 2555)) sent");
        write(
                spark,
                "baskets",
                1_000_000,
                "id basket",
                "pmod(hash(id), 70000) buyer",
                "id % 5 rank",
                "date_add(date'2017-01-01', pmod(hash(id, 7), 2555)) placed");
        write(spark, "buyers", 100_000, "id buyer", "id % 25 land");
        write(spark, "goods", 100_000, "id good", "id % 25 brand");
    }

    static void reports(SparkSession spark) {
        TABLES.forEach(table -> spark.read().parquet(Workload.dataPath(table)).createOrReplaceTempView(table));
        REPORTS.forEach(report -> Workload.drain(spark.sql(report)));
    }

    /** One row of counts, each from a star join of its own. Adaptive execution logs the whole plan anew as each stage ends. */
    static void sideBySide(SparkSession spark) {
        TABLES.forEach(table -> spark.read().parquet(Workload.dataPath(table)).createOrReplaceTempView(table));
        String counts = IntStream.range(0, 8)
                .mapToObj(band -> "(select count(*) band" + band
                        + " from items join goods using (good) join baskets using (basket) join buyers using (buyer)"
                        + " where brand = " + band + " and land < 5 and year(placed) = " + (2017 + band % 7) + ")")
                .collect(Collectors.joining(", "));
        Workload.drain(spark.sql("select * from " + counts));
    }

    private static void write(SparkSession spark, String table, long rows, String... columns) {
        Workload.rows(spark, rows, 2, columns).write().parquet(Workload.dataPath(table));
    }
}
