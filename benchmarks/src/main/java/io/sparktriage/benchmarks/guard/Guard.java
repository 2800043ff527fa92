package io.sparktriage.benchmarks.guard;

import com.sun.management.ThreadMXBean;
import io.sparktriage.benchmarks.input.Codec;
import io.sparktriage.benchmarks.input.InMemory;
import io.sparktriage.benchmarks.input.RepeatedLog;
import io.sparktriage.benchmarks.input.RepeatedTextLog;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/**
 * Holds the parser to stored limits: {@code benchmarks/run guard [--allocation]}. Speed is taken relative to a bare Jackson
 * token loop in the same run, so that the limits hold on any machine. Allocation does not depend on load, so CI checks it.
 */
public final class Guard {
    private static final long TEXT_BYTES = 64L << 20;
    private static final double MOST_BYTES_PER_LINE = 280;
    private static final int WARM_UPS = 30;
    private static final int TIMED_RUNS = 30;
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    /** A kind of log, with its limits. Move a limit only together with the figures in docs/performance.md. */
    private record Workload(String name, RepeatedLog log, double mostBytesPerEvent, double leastSpeed) {}

    private Guard() {}

    public static void main(String[] arguments) throws IOException {
        boolean allocationOnly = List.of(arguments).equals(List.of("--allocation"));
        if (arguments.length > 0 && !allocationOnly) {
            System.err.println("usage: benchmarks/run guard [--allocation]");
            System.exit(2);
        }
        Path log = RepeatedLog.inProject(RepeatedLog.DEFAULT_LOG);
        System.out.println("| Log | Measure | Value | Limit | |\n|---|---|--:|--:|---|");
        boolean passed = true;
        for (Workload workload : List.of(
                new Workload("tasks", RepeatedLog.of(log), 40, 4),
                new Workload("stages", RepeatedLog.ofSingleTasks(log), 3000, 1.2),
                new Workload(
                        "queries",
                        RepeatedLog.ofSingleTasks(RepeatedLog.inProject(RepeatedLog.QUERIES_LOG)),
                        3200,
                        1.2),
                new Workload(
                        "plans", RepeatedLog.ofSingleTasks(RepeatedLog.inProject(RepeatedLog.PLANS_LOG)), 3300, 2.5))) {
            passed &= checkAllocation(workload);
            passed &= allocationOnly || checkSpeed(workload);
        }
        passed &= checkTextAllocation();
        System.exit(passed ? 0 : 1);
    }

    /** Jobs, stages and traces cost some; a line of which nothing is kept costs none. */
    private static boolean checkTextAllocation() throws IOException {
        RepeatedTextLog log = new RepeatedTextLog();
        int rounds = log.roundsFor(TEXT_BYTES / 2);
        byte[] single = log.bytes(rounds);
        byte[] doubled = log.bytes(2 * rounds);
        allocatedForText(doubled);
        double perLine = (double) (allocatedForText(doubled) - allocatedForText(single))
                / (double) (rounds * log.linesInARound());
        return report(
                "text logs", "bytes allocated per line", perLine, MOST_BYTES_PER_LINE, perLine <= MOST_BYTES_PER_LINE);
    }

    private static long allocatedForText(byte[] text) throws IOException {
        long before = THREADS.getCurrentThreadAllocatedBytes();
        InMemory.readText(text);
        return THREADS.getCurrentThreadAllocatedBytes() - before;
    }

    /** Takes the difference between two sizes of log, which leaves out the buffers and the header. */
    private static boolean checkAllocation(Workload workload) throws IOException {
        int rounds = workload.log().roundsFor(TEXT_BYTES / 2);
        byte[] single = workload.log().bytes(rounds, Codec.NONE);
        byte[] doubled = workload.log().bytes(2 * rounds, Codec.NONE);
        InMemory.parse(doubled);
        double perEvent = (double) (allocated(doubled) - allocated(single))
                / (rounds * workload.log().round().events());
        return report(
                workload.name(),
                "bytes allocated per event",
                perEvent,
                workload.mostBytesPerEvent(),
                perEvent <= workload.mostBytesPerEvent());
    }

    private static long allocated(byte[] text) throws IOException {
        long before = THREADS.getCurrentThreadAllocatedBytes();
        InMemory.parse(text);
        return THREADS.getCurrentThreadAllocatedBytes() - before;
    }

    /** Alternates the two readings and takes the least CPU time of each, which noise can only raise. */
    private static boolean checkSpeed(Workload workload) throws IOException {
        byte[] text = workload.log().bytes(workload.log().roundsFor(TEXT_BYTES), Codec.NONE);
        long parser = Long.MAX_VALUE;
        long jackson = Long.MAX_VALUE;
        for (int run = -WARM_UPS; run < TIMED_RUNS; run++) {
            long start = THREADS.getCurrentThreadCpuTime();
            InMemory.parse(text);
            long between = THREADS.getCurrentThreadCpuTime();
            InMemory.countTokens(text);
            if (run >= 0) {
                parser = Math.min(parser, between - start);
                jackson = Math.min(jackson, THREADS.getCurrentThreadCpuTime() - between);
            }
        }
        double speed = (double) jackson / parser;
        return report(
                workload.name(),
                "speed, times Jackson's token loop",
                speed,
                workload.leastSpeed(),
                speed >= workload.leastSpeed());
    }

    private static boolean report(String log, String measure, double value, double limit, boolean passed) {
        System.out.printf(
                Locale.ROOT,
                "| %s | %s | %,.1f | %,.1f | %s |%n",
                log,
                measure,
                value,
                limit,
                passed ? "ok" : "FAILED");
        return passed;
    }
}
