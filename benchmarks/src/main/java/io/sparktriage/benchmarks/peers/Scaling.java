package io.sparktriage.benchmarks.peers;

import com.github.luben.zstd.ZstdOutputStreamNoFinalizer;
import io.sparktriage.benchmarks.input.Codec;
import io.sparktriage.benchmarks.input.RepeatedLog;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.ToLongFunction;

/** The tables of the launcher alone, in a small heap. */
record Scaling(Path folder) {
    private static final String QUERIES_LOG = "testdata/slow/driver-loop/events";
    private static final String STREAM_LOG = "testdata/queries/bounded-state/events";
    private static final List<Codec> CODECS = List.of(Codec.ZSTD, Codec.LZ4, Codec.SNAPPY, Codec.LZF);
    private static final int RUNS = 3;

    void byCodec(RepeatedLog log, long bytes) throws IOException, InterruptedException {
        List<Command> commands = new ArrayList<>();
        for (Codec codec : CODECS) {
            Path file = folder.resolve("tasks." + name(codec));
            log.write(log.roundsFor(bytes), codec, Files.newOutputStream(file));
            commands.add(analyze(file));
        }
        Command.alternate(RUNS, commands.toArray(Command[]::new));
        System.out.println("\n| Codec | Time | Memory | Against zstd |\n|---|--:|--:|--:|");
        for (int index = 0; index < CODECS.size(); index++) {
            Command command = commands.get(index);
            System.out.printf(
                    Locale.ROOT,
                    "| %s | %s | %.2fx |%n",
                    name(CODECS.get(index)),
                    command.cells(),
                    command.seconds() / commands.get(0).seconds());
        }
    }

    void bySize(RepeatedLog tasks, long bytes, int many) throws IOException, InterruptedException {
        System.out.println("\n| Input | Time | Memory | Model |\n|---|--:|--:|--:|");
        print(tasks, 10 * tasks.roundsFor(bytes));
        print(QUERIES_LOG, RepeatedLog.Size::plans, many);
        print(STREAM_LOG, RepeatedLog.Size::batches, many);
    }

    /**
     * Reads a loop and a stream that are too long to be held whole, once each. They are compressed in one frame, since Spark's frame
     * for each event would take 18 GB of disk.
     */
    void summedUp(int many) throws IOException, InterruptedException {
        System.out.println("\n| Input | Time | Memory |\n|---|--:|--:|");
        printSummedUp(QUERIES_LOG, RepeatedLog.Size::plans, many);
        printSummedUp(STREAM_LOG, RepeatedLog.Size::batches, many);
    }

    private void printSummedUp(String inProject, ToLongFunction<RepeatedLog.Size> counted, int many)
            throws IOException, InterruptedException {
        RepeatedLog log = RepeatedLog.ofSingleTasks(RepeatedLog.inProject(inProject));
        Path file = folder.resolve("long.zstd");
        RepeatedLog.Size size = log.write(
                rounds(log, counted, many),
                Codec.NONE,
                new ZstdOutputStreamNoFinalizer(Files.newOutputStream(file), 1));
        Command ours = Command.launcher(folder, "-Xmx256m", "analyze", file);
        ours.run();
        System.out.printf(Locale.ROOT, "| %s | %s |%n", size, ours.cells());
        System.err.println(Files.readString(folder.resolve("stdout")));
    }

    private static int rounds(RepeatedLog log, ToLongFunction<RepeatedLog.Size> counted, int many) {
        return (int) Math.ceil((double) many / (double) counted.applyAsLong(log.round()));
    }

    private void print(String inProject, ToLongFunction<RepeatedLog.Size> counted, int many)
            throws IOException, InterruptedException {
        RepeatedLog log = RepeatedLog.ofSingleTasks(RepeatedLog.inProject(inProject));
        print(log, rounds(log, counted, many));
    }

    private void print(RepeatedLog log, int rounds) throws IOException, InterruptedException {
        Path file = folder.resolve("scaled.zstd");
        RepeatedLog.Size size = log.write(rounds, Codec.ZSTD, Files.newOutputStream(file));
        Command ours = analyze(file);
        Command.alternate(RUNS, ours);
        System.out.printf(Locale.ROOT, "| %s | %s | %.1f MiB |%n", size, ours.cells(), ModelSize.of(file) / 1048576.0);
    }

    private Command analyze(Path log) {
        return Command.launcher(folder, "-Xmx128m", "analyze", log);
    }

    private static String name(Codec codec) {
        return codec.name().toLowerCase(Locale.ROOT);
    }
}
