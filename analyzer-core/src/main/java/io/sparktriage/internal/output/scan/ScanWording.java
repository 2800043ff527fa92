package io.sparktriage.internal.output.scan;

import io.sparktriage.internal.diagnosis.scan.summary.JobId;
import io.sparktriage.internal.diagnosis.scan.summary.Usage;
import io.sparktriage.internal.output.Shell;
import io.sparktriage.internal.text.Units;
import io.sparktriage.report.Prices;
import io.sparktriage.scan.Teams;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Optional;

/** The phrases that a scan's outputs share. */
public final class ScanWording {
    private static final int LONGEST_NAME = 40;
    private static final DateTimeFormatter DAY = DateTimeFormatter.ofPattern("MMM d", Locale.US);
    private static final DateTimeFormatter MINUTE =
            DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm 'UTC'", Locale.ROOT).withZone(ZoneOffset.UTC);

    private ScanWording() {}

    /** Returns memory time such as {@code 40 GiB-minutes} or {@code 3.5 GiB-hours}. */
    public static String memoryTime(long mibMs) {
        return Units.resourceTime(mibMs / 1024, "GiB");
    }

    /** Returns cores and memory as money, or without prices as {@code 3 core-hours and 12 GiB-hours}. */
    public static String amount(Optional<Prices> prices, long coreMs, long mibMs) {
        if (prices.isPresent()) {
            return prices.get().format(prices.get().of(coreMs, mibMs));
        }
        if (coreMs > 0 && mibMs > 0) {
            return Units.coreTime(coreMs) + " and " + memoryTime(mibMs);
        }
        return mibMs > 0 ? memoryTime(mibMs) : Units.coreTime(Math.max(0, coreMs));
    }

    public static String wasted(Optional<Prices> prices, Usage usage) {
        return amount(prices, usage.wastedCoreMs(), usage.wastedMibMs());
    }

    /** Returns an amount of money as the formats for programs have it. */
    static BigDecimal rounded(double money) {
        return BigDecimal.valueOf(money).setScale(4, RoundingMode.HALF_UP);
    }

    public static String share(double part, double whole) {
        double share = whole <= 0 ? 0 : part / whole;
        return share > 0 && share < 0.01 ? "under 1%" : Units.percent(share);
    }

    /** Returns the team and the user of a job, such as {@code team search, user airflow}. */
    public static String owner(JobId job) {
        String team = job.team().equals(Teams.NO_TEAM) ? "no team" : "team " + job.team();
        return job.team().isEmpty() ? job.user() : team + (job.user().isEmpty() ? "" : ", user " + job.user());
    }

    /** Returns a job with its owner in brackets. */
    public static String title(JobId job) {
        return job.job() + (owner(job).isEmpty() ? "" : " (" + owner(job) + ")");
    }

    static String recommendCommand(JobId job) {
        return "spark-triage recommend --db FILE"
                + (job.user().isEmpty() ? "" : " --user " + Shell.quote(job.user()))
                + (job.job().startsWith("-") ? " -- " : " ") + Shell.quote(job.job());
    }

    /** Returns a name that fits in a table's cell. */
    public static String name(String name) {
        return name.isBlank() ? "(unknown)" : Units.shorten(name, LONGEST_NAME);
    }

    public static String day(LocalDate date) {
        return DAY.format(date);
    }

    static String minute(Instant time) {
        return MINUTE.format(time);
    }
}
