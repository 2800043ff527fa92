package io.sparktriage.benchmarks.input;

import io.sparktriage.internal.source.LogTexts;
import io.sparktriage.source.Limits;
import io.sparktriage.source.LogSource;
import io.sparktriage.source.ProgressListener;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A real log whose jobs are run over and over, each time with fresh ids and later times. */
@SuppressWarnings("EnumOrdinal") // The ordinals index arrays and are never stored outside this process.
public final class RepeatedLog {
    /** A SQL job with a few thousand tasks. */
    public static final String DEFAULT_LOG = "testdata/lab/many-partitions/events";

    /** One wide query, which adaptive execution plans anew a dozen times. Two thirds of it are those updates, as of TPC-DS q88. */
    public static final String PLANS_LOG = "testdata/queries/counts-side-by-side/events";

    /** TPC-H's queries, with a few updates each. Most of it is jobs and stages. */
    public static final String QUERIES_LOG = "testdata/queries/tpch/events";

    private static final Pattern WORK =
            Pattern.compile("\\{\"Event\":\"[\\w.$]*(SparkListener(Job|Stage|Task|SQL|DriverAccum)|QueryProgress)");
    private static final Pattern INDEX = Pattern.compile("\"Index\":(\\d+)");

    private final List<String> head = new ArrayList<>();
    private final List<EventTemplate> work = new ArrayList<>();
    private final List<EventTemplate> tail = new ArrayList<>();
    private final long[] strides = new long[EventTemplate.Counter.values().length];

    /** What a log holds. */
    public record Size(long bytes, long events, long tasks, long stages, long plans, long batches) {
        @Override
        public String toString() {
            return String.format(
                            Locale.ROOT,
                            "%.2f GB: %,d tasks, %,d stages, %,d queries",
                            bytes / 1e9,
                            tasks,
                            stages,
                            plans)
                    + (batches == 0 ? "" : String.format(Locale.ROOT, ", %,d batches", batches));
        }
    }

    private RepeatedLog(List<String> lines) throws IOException {
        for (String line : lines) {
            if (WORK.matcher(line).lookingAt()) {
                work.add(new EventTemplate(line));
            } else if (line.contains("Removed\",")
                    || line.contains("SparkListenerApplicationEnd")
                    || line.contains("QueryTerminatedEvent")) {
                tail.add(new EventTemplate(line));
            } else {
                head.add(line);
            }
        }
        if (count("SparkListenerStageCompleted") == 0) {
            throw new IOException("The log has no completed stage to repeat");
        }
        for (EventTemplate.Counter counter : EventTemplate.Counter.values()) {
            LongSummaryStatistics range =
                    work.stream().flatMapToLong(event -> event.values(counter)).summaryStatistics();
            strides[counter.ordinal()] = range.getCount() == 0 ? 0 : range.getMax() - range.getMin() + 1;
        }
    }

    /** Reads a log, or a folder that holds one. */
    public static RepeatedLog of(Path log) throws IOException {
        return new RepeatedLog(lines(log));
    }

    /** Reads a log and keeps one task of each stage, so that its bulk is stages and plans. */
    public static RepeatedLog ofSingleTasks(Path log) throws IOException {
        List<String> kept = new ArrayList<>();
        for (String line : lines(log)) {
            Matcher index = INDEX.matcher(line);
            if (!index.find() || index.group(1).equals("0")) {
                kept.add(line.replaceAll("\"Number of Tasks\":\\d+", "\"Number of Tasks\":1"));
            }
        }
        return new RepeatedLog(kept);
    }

    /** Returns a path in the checkout. */
    public static Path inProject(String relative) {
        return Path.of(System.getProperty("project.root", ".")).resolve(relative);
    }

    /** Returns what one round of its jobs holds. */
    public Size round() {
        return new Size(
                work.stream().mapToLong(EventTemplate::length).sum(),
                work.size(),
                count("SparkListenerTaskEnd"),
                count("SparkListenerStageCompleted"),
                count("SQLExecutionStart"),
                count("QueryProgressEvent"));
    }

    /** Returns how many rounds give at least this many bytes. */
    public int roundsFor(long bytes) {
        return (int) Math.max(1, Math.round((double) bytes / round().bytes()));
    }

    public byte[] bytes(int rounds, Codec codec) throws IOException {
        ByteArrayOutputStream stored = new ByteArrayOutputStream();
        write(rounds, codec, stored);
        return stored.toByteArray();
    }

    /** Writes the log, flushing after each event that is not a task's, as Spark does. Closes the stream. */
    public Size write(int rounds, Codec codec, OutputStream stored) throws IOException {
        long bytes = 0;
        try (OutputStream text = codec.compress(stored)) {
            for (String line : head) {
                byte[] encoded = (line + "\n").getBytes(StandardCharsets.UTF_8);
                text.write(encoded);
                bytes += encoded.length;
            }
            for (int round = 0; round < rounds; round++) {
                for (EventTemplate event : work) {
                    bytes += event.write(text, strides, round);
                    if (event.flushes()) {
                        text.flush();
                    }
                }
            }
            for (EventTemplate event : tail) {
                bytes += event.write(text, strides, rounds - 1);
            }
        }
        Size round = round();
        return new Size(
                bytes,
                head.size() + rounds * round.events() + tail.size(),
                rounds * round.tasks(),
                rounds * round.stages(),
                rounds * round.plans(),
                rounds * round.batches());
    }

    private long count(String type) {
        return work.stream().filter(event -> event.type().endsWith(type)).count();
    }

    /** Returns the events of a log, or of a folder that holds one. */
    public static List<String> lines(Path log) throws IOException {
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        LogTexts.of(LogSource.of(log), Limits.defaults(), ProgressListener.NONE)
                .read((part, stream) -> stream.transferTo(text), System.err::println);
        return text.toString(StandardCharsets.UTF_8)
                .lines()
                .filter(line -> line.startsWith("{\"Event\":\""))
                .toList();
    }
}
