package io.sparktriage.report;

import java.util.Optional;

/** How a report is written. Formats for programs heed only the prices. Immutable. */
public final class ReportOptions {
    private static final int LEAST_WIDTH = 40;
    /** A host, the site's root or a relative folder, and then any path. */
    private static final String SPARK_UI = "(?i)(https?://[^/@?#\\s]+|(?=/(?!/))|\\.\\.?)(/[^?#\\\\\\s]*)?";

    private static final ReportOptions DEFAULTS = new ReportOptions(false, 100, false, "--all", "", Optional.empty());

    private final boolean color;
    private final int width;
    private final boolean all;
    private final String allSwitch;
    private final String sparkUi;
    private final Optional<Prices> prices;

    private ReportOptions(
            boolean color, int width, boolean all, String allSwitch, String sparkUi, Optional<Prices> prices) {
        this.color = color;
        this.width = width;
        this.all = all;
        this.allSwitch = allSwitch;
        this.sparkUi = sparkUi;
        this.prices = prices;
    }

    /** Returns the options for plain text of 100 columns with only the findings that matter most. */
    public static ReportOptions defaults() {
        return DEFAULTS;
    }

    /** Returns these options with ANSI colour in text switched on or off. */
    public ReportOptions withColor(boolean color) {
        return new ReportOptions(color, width, all, allSwitch, sparkUi, prices);
    }

    /** Returns these options with text wrapped at a number of columns. Fewer than 40 count as 40. */
    public ReportOptions withWidth(int width) {
        return new ReportOptions(color, Math.max(LEAST_WIDTH, width), all, allSwitch, sparkUi, prices);
    }

    /** Returns these options with text and Markdown showing every finding in full, or only those that matter most. */
    public ReportOptions withAll(boolean all) {
        return new ReportOptions(color, width, all, allSwitch, sparkUi, prices);
    }

    /** Returns these options with a short report telling its reader to pass this for the rest, in place of {@code --all}. */
    public ReportOptions withAllSwitch(String allSwitch) {
        return new ReportOptions(color, width, all, allSwitch, sparkUi, prices);
    }

    /**
     * Returns these options with an HTML report linking its stages, queries and executors to Spark's own pages.
     *
     * @param address the application's page in the driver's UI or the History Server: a URL such as {@code
     *     http://history:18080/history/app-42}, or a path such as {@code /history/app-42} or {@code ../} for a report that is served
     *     from the same site. Empty for no links
     * @throws IllegalArgumentException if it is neither, or if it holds a user name, a query or a fragment
     */
    public ReportOptions withSparkUi(String address) {
        if (!address.isEmpty() && !address.matches(SPARK_UI)) {
            throw new IllegalArgumentException("the address of Spark's UI must be an HTTP URL or a path that begins"
                    + " with / or a dot, and must have no user name, query or fragment");
        }
        return new ReportOptions(color, width, all, allSwitch, address, prices);
    }

    /** Returns these options with a report or a comparison giving cost and wasted money, in every format. */
    public ReportOptions withPrices(Prices prices) {
        return new ReportOptions(color, width, all, allSwitch, sparkUi, Optional.of(prices));
    }

    /** Returns the prices of cores and memory, if any were given. */
    public Optional<Prices> prices() {
        return prices;
    }

    /** Returns the address of the application in Spark's UI; empty if there is none to link to. */
    public String sparkUi() {
        return sparkUi;
    }

    /** Returns whether text has ANSI colour. */
    public boolean color() {
        return color;
    }

    /** Returns the column at which text wraps. */
    public int width() {
        return width;
    }

    /** Returns whether every finding is shown in full. */
    public boolean all() {
        return all;
    }

    /** Returns what a short report tells its reader to pass for the rest. */
    public String allSwitch() {
        return allSwitch;
    }
}
