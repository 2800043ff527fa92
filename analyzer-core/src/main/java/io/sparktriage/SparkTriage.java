package io.sparktriage;

import io.sparktriage.compare.Comparison;
import io.sparktriage.gc.report.GcReport;
import io.sparktriage.internal.catalogue.Catalogue;
import io.sparktriage.internal.diagnosis.Diagnosis;
import io.sparktriage.internal.diagnosis.compare.Comparer;
import io.sparktriage.internal.diagnosis.compare.Run;
import io.sparktriage.internal.diagnosis.scan.AnalysisVersion;
import io.sparktriage.internal.diagnosis.scan.LogAnalyzer;
import io.sparktriage.internal.diagnosis.scan.Scan;
import io.sparktriage.internal.model.Application;
import io.sparktriage.internal.output.compare.ComparisonLayout;
import io.sparktriage.internal.report.FinishedReport;
import io.sparktriage.internal.rule.ThresholdFile;
import io.sparktriage.internal.source.OpenedLog;
import io.sparktriage.internal.text.Redactor;
import io.sparktriage.report.Report;
import io.sparktriage.rule.Detector;
import io.sparktriage.rule.Rule;
import io.sparktriage.rule.Threshold;
import io.sparktriage.scan.ScanListener;
import io.sparktriage.scan.ScanOptions;
import io.sparktriage.scan.ScanRow;
import io.sparktriage.scan.ScanSummary;
import io.sparktriage.source.Limits;
import io.sparktriage.source.LogDirectory;
import io.sparktriage.source.LogSource;
import io.sparktriage.source.ProgressListener;
import io.sparktriage.source.UnreadableLogException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;

/**
 * Reads a Spark application's logs and says why it failed or ran slowly. An instance is immutable and safe to share
 * between threads.
 *
 * <pre>{@code
 * Report report = SparkTriage.create().analyze(Path.of("app-1.zstd"));
 * }</pre>
 *
 * <p>A damaged log gives a report of all that is readable, with {@linkplain Report#warnings() warnings}. Input that is no
 * log at all throws {@link UnreadableLogException}. An interrupted thread gets an {@link java.io.InterruptedIOException}.
 */
public final class SparkTriage {
    private final RuleSet rules;
    private final Limits limits;
    private final int threads;

    private SparkTriage(Builder builder) {
        rules = new RuleSet(builder.detectors, builder.disabled, builder.thresholds, builder.catalogue);
        limits = builder.limits;
        threads = builder.threads;
    }

    /** Returns an analyzer with every rule on, at its default thresholds, that works on the calling thread alone. */
    public static SparkTriage create() {
        return builder().build();
    }

    /** Returns a builder that starts from the defaults. */
    public static Builder builder() {
        return new Builder();
    }

    /**
     * Analyzes an event log: a file in any of Spark's codecs, a rolling directory, or an archive of one. Every
     * {@code analyze} method also takes the driver's and executors' text logs in its place, and reads the application's
     * text logs and GC logs that lie in the same folder or archive as the event log.
     *
     * @throws IOException if it cannot be read or is neither kind of log
     */
    public Report analyze(Path log) throws IOException {
        return analyze(LogSource.of(log));
    }

    /**
     * Analyzes an event log from a stream, a History Server or a source of your own.
     *
     * @throws IOException if it cannot be read or is not an event log
     */
    public Report analyze(LogSource log) throws IOException {
        return analyze(log, List.of(), ProgressListener.NONE);
    }

    /**
     * Analyzes an event log together with the GC logs of its JVMs.
     *
     * @param gcLogs files or folders; may be empty
     * @param progress is told how much of the event log has been read
     * @throws IOException if one of the logs cannot be read or is not a log of its kind
     */
    public Report analyze(LogSource log, List<Path> gcLogs, ProgressListener progress) throws IOException {
        return analyze(log, List.of(), gcLogs, progress);
    }

    /**
     * Analyzes an event log together with the driver's and the executors' text logs, and any GC lines in them.
     *
     * @param textLogs files, folders, archives or streams, such as the output of {@code yarn logs}; those of another
     *     application are left out with a warning
     * @throws IOException if one of the logs cannot be read
     */
    public Report analyze(LogSource log, List<LogSource> textLogs) throws IOException {
        return analyze(log, textLogs, List.of(), ProgressListener.NONE);
    }

    /**
     * Analyzes a log together with text logs and GC logs; either list may be empty.
     *
     * @param progress is told how much of the first log has been read
     * @throws IOException if one of the logs cannot be read or is not a log of its kind
     */
    public Report analyze(LogSource log, List<LogSource> textLogs, List<Path> gcLogs, ProgressListener progress)
            throws IOException {
        return FinishedReport.of(diagnose(log, textLogs, gcLogs, progress), ReportFormats::write);
    }

    /**
     * Analyzes GC logs alone, with this analyzer's thresholds and in every codec that it reads. {@link GcReports} writes
     * the result.
     *
     * @param logs files, archives or folders
     * @throws IOException if one does not exist, or none holds GC output
     */
    public GcReport analyzeGc(List<Path> logs) throws IOException {
        return new GcInputs(rules, limits).read(logs);
    }

    /**
     * Analyzes the GC output in a stream, and leaves it open.
     *
     * @param name what to call it in the report
     * @throws IOException if it holds no GC output
     */
    public GcReport analyzeGc(String name, InputStream log) throws IOException {
        return new GcInputs(rules, limits).read(name, log);
    }

    /**
     * Analyzes every application attempt in a directory, in parallel, and hands each row to the listener as soon as it is
     * ready. A log that cannot be analyzed is one row and never ends the scan.
     *
     * @throws IOException if the directory itself cannot be listed, or the listener or the store throws
     */
    public ScanSummary scan(LogDirectory directory, ScanOptions options, ScanListener listener) throws IOException {
        return Scan.run(directory, logAnalyzer(), this::analysisVersion, options, listener);
    }

    /**
     * Returns the row that a scan would make of one log, for those who share out the logs themselves.
     *
     * @throws InterruptedIOException if the thread is interrupted; any other failure is in the row
     */
    public ScanRow scanOne(LogSource log) throws InterruptedIOException {
        return scanOne(log, ScanOptions.defaults());
    }

    /**
     * Analyzes one log into a row with the job and the team that the options give it. The options' filters are not applied.
     *
     * @throws InterruptedIOException if the thread is interrupted
     */
    public ScanRow scanOne(LogSource log, ScanOptions options) throws InterruptedIOException {
        return logAnalyzer().row(log, options);
    }

    /**
     * Compares two runs of a job. Either may be a report that this or an earlier release saved as JSON.
     *
     * @throws IOException if one of the logs cannot be read or is not an event log
     */
    public Comparison compare(Path before, Path after) throws IOException {
        return compare(LogSource.of(before), LogSource.of(after), ProgressListener.NONE);
    }

    /**
     * Compares two runs of a job, wherever their logs or saved reports lie.
     *
     * @param progress is told how much of the first log has been read, and then how much of the second
     * @throws IOException if one of the logs cannot be read or is not an event log
     */
    public Comparison compare(LogSource before, LogSource after, ProgressListener progress) throws IOException {
        return compare(before, after, List.of(), progress);
    }

    /**
     * Compares two runs of a job, with the text logs that show how their drivers ended.
     *
     * @param textLogs of either run or of both. Each goes to the run whose application id it names; if there are exactly
     *     two, one that names no id goes by its position. Each is read more than once, so none may be a stream
     * @throws IOException if one of the logs cannot be read, or a text log could be of either run
     */
    public Comparison compare(LogSource before, LogSource after, List<LogSource> textLogs, ProgressListener progress)
            throws IOException {
        ComparedTextLogs texts = new ComparedTextLogs(textLogs, log -> new Inputs(rules, limits).applicationIds(log));
        Run earlier = run(before, id -> texts.of(ComparedTextLogs.Side.BEFORE, id), progress);
        Run later = run(after, id -> texts.of(ComparedTextLogs.Side.AFTER, id), progress);
        return Comparer.compare(earlier, later, texts.warnings(), ComparisonLayout::print);
    }

    private Run run(LogSource log, Function<String, List<LogSource>> textLogsById, ProgressListener progress)
            throws IOException {
        try (OpenedLog opened = OpenedLog.open(log, limits, progress)) {
            FileKind kind = FileKind.of(opened);
            return kind == FileKind.SAVED_REPORT
                    ? SavedRuns.read(opened)
                    : Run.of(diagnose(inputs -> inputs.read(opened, kind, textLogsById, threads), List.of()));
        }
    }

    /**
     * Returns a text with its secrets masked as a report would mask them, for those who store an error before it is
     * analyzed.
     *
     * @param settings the application's settings; the value of a secret one is masked wherever the text repeats it
     */
    public static String mask(String text, Map<String, String> settings) {
        Redactor redactor = new Redactor();

        settings.forEach(redactor::setting);
        return redactor.text(text);
    }

    /** Returns the declaration of every rule, built-in or added, whether on or off. */
    public List<Rule> rules() {
        return rules.declarations();
    }

    /** Returns every threshold that can be set: those of the {@linkplain #rules() rules}, and those of severity. */
    public List<Threshold> thresholds() {
        return rules.thresholds();
    }

    /** A scan reads each event log without the files beside it, and then decides which text logs are worth reading. */
    private LogAnalyzer logAnalyzer() {
        return new LogAnalyzer(
                (log, progress) -> {
                    try (OpenedLog opened = OpenedLog.open(log, limits, progress)) {
                        return diagnose(inputs -> inputs.readEventsAlone(opened, threads), List.of());
                    }
                },
                (eventLog, textLogs) -> diagnose(inputs -> inputs.join(eventLog, textLogs), List.of()));
    }

    private String analysisVersion() {
        List<Class<?>> code = new ArrayList<>(List.of(SparkTriage.class));
        rules.detectors().forEach(detector -> code.add(detector.getClass()));
        List<String> choices = new ArrayList<>(rules.disabled());
        rules.changed().forEach((key, value) -> choices.add(key + "=" + value));
        rules.detectors().forEach(detector -> choices.add("+" + detector.rule().id()));
        return AnalysisVersion.of(
                choices,
                List.of(rules(), rules.disabled(), rules.changed(), rules.catalogue(), limits)
                        .toString(),
                code);
    }

    private Diagnosis diagnose(LogSource log, List<LogSource> textLogs, List<Path> gcLogs, ProgressListener progress)
            throws IOException {
        if (Inputs.isOutcomeRecord(log)) {
            return diagnose(inputs -> inputs.readOutcomeAndText(log, textLogs), gcLogs);
        }
        try (OpenedLog opened = OpenedLog.open(log, limits, progress)) {
            return diagnose(inputs -> inputs.read(opened, FileKind.of(opened), id -> textLogs, threads), gcLogs);
        }
    }

    /** The steps of every analysis: read the application, read its GC logs, and diagnose the two. */
    private Diagnosis diagnose(ApplicationReading reading, List<Path> gcLogs) throws IOException {
        Inputs inputs = new Inputs(rules, limits);
        Application application = reading.readWith(inputs);
        return rules.diagnoser().diagnose(application, inputs.gcReport(application, gcLogs));
    }

    private interface ApplicationReading {
        Application readWith(Inputs inputs) throws IOException;
    }

    /** Configures a {@link SparkTriage}. Not for several threads. */
    public static final class Builder {
        private final List<Detector> detectors = new ArrayList<>();
        private final Set<String> disabled = new TreeSet<>();
        private final Map<String, String> thresholds = new TreeMap<>();
        private Catalogue catalogue = Catalogue.BUILT_IN;
        private Limits limits = Limits.defaults();
        private int threads = 1;

        private Builder() {}

        /** Sets a threshold by its {@linkplain Threshold#key() key}. The last value given for a key holds. */
        public Builder threshold(String key, double value) {
            return threshold(
                    key, Double.isFinite(value) ? BigDecimal.valueOf(value).toPlainString() : String.valueOf(value));
        }

        /** Sets a threshold from text, which may carry a unit: {@code 512m}, {@code 5s}, {@code 10%}. */
        public Builder threshold(String key, String value) {
            thresholds.put(key, value);
            return this;
        }

        /**
         * Sets the thresholds of a properties file.
         *
         * @throws IOException if the file cannot be read
         * @throws IllegalArgumentException if it is no properties file
         */
        public Builder thresholds(Path file) throws IOException {
            thresholds.putAll(ThresholdFile.read(file));
            return this;
        }

        /**
         * Adds the known errors of a file, in the format of {@code docs/errors.md}. They are tried before the built-in
         * ones, and a later file's before an earlier one's.
         *
         * @throws IOException if the file cannot be read
         * @throws IllegalArgumentException if it is malformed; the message names the file, the line and the cause
         */
        public Builder errors(Path file) throws IOException {
            catalogue = catalogue.with(file);
            return this;
        }

        /** Switches a rule off. The application's status and root cause stay as they are. */
        public Builder disable(String ruleId) {
            disabled.add(ruleId);
            return this;
        }

        /** Adds a rule of your own. */
        public Builder detector(Detector detector) {
            detectors.add(detector);
            return this;
        }

        /** Sets the limits past which input is refused. */
        public Builder limits(Limits limits) {
            this.limits = limits;
            return this;
        }

        /**
         * Sets how many threads one call may use, the caller's included. They end before the call returns.
         *
         * @throws IllegalArgumentException if the count is below 1
         */
        public Builder threads(int count) {
            if (count < 1) {
                throw new IllegalArgumentException("threads must be at least 1, not " + count);
            }
            threads = count;
            return this;
        }

        /**
         * Returns the analyzer.
         *
         * @throws IllegalArgumentException if a rule id or a threshold is unknown, a value is not a number of 0 or more,
         *     or two rules have one id; the message names it
         */
        public SparkTriage build() {
            return new SparkTriage(this);
        }
    }
}
