package io.sparktriage.benchmarks.peers;

import io.sparktriage.benchmarks.input.RepeatedLog;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Times the launcher beside its peers, in each codec, on garbled lines and on ever larger logs. Prints Markdown tables. */
public final class Peers {
    private static final String USAGE = "usage: benchmarks/run peers [--log LOG] [--plans LOG] [--as-is LOG,LOG]"
            + " [--gc-log FILE] [--only peers|codecs|garbage|scaling|exports|million] [--percent N]";
    private static final String SMALL_LOG = "testdata/scenarios/hot-join/events/app-20261221055849-0000.snappy";
    private static final String GC_LOG = "testdata/gc/jdk17-g1-humongous.log";
    private static final long LARGE_BYTES = 1_060_000_000;
    private static final long GARBAGE_BYTES = 200 << 20;
    private static final int MANY = 100_000;
    private static final int MILLION = 1_000_000;

    private Peers() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        Map<String, String> options = new HashMap<>();
        for (int index = 0; index + 1 < arguments.length; index += 2) {
            options.put(arguments[index], arguments[index + 1]);
        }
        String only = options.getOrDefault("--only", "");
        String percent = options.getOrDefault("--percent", "100");
        if (!percent.matches("[1-9]\\d{0,2}")
                || options.size() * 2 != arguments.length
                || !Set.of("--log", "--plans", "--as-is", "--gc-log", "--only", "--percent")
                        .containsAll(options.keySet())
                || !Set.of("", "peers", "codecs", "garbage", "scaling", "exports", "million")
                        .contains(only)) {
            System.err.println(USAGE);
            System.exit(2);
        }
        Path log = path(options, "--log", RepeatedLog.DEFAULT_LOG);
        Path small = RepeatedLog.inProject(SMALL_LOG);
        long largeBytes = LARGE_BYTES / 100 * Integer.parseInt(percent);
        Path folder = Files.createDirectories(RepeatedLog.inProject("benchmarks/target/peers"));
        // The first runs build the jar and its class-data archive.
        Command.alternate(2, Command.launcher(folder, "", "analyze", small));
        System.out.printf(
                Locale.ROOT,
                "%d cores, %s, Java %s%n",
                Runtime.getRuntime().availableProcessors(),
                System.getProperty("os.name"),
                System.getProperty("java.version"));
        if (only.isEmpty() || only.equals("peers")) {
            SideBySide table = new SideBySide(folder);
            table.repeated("Tasks", RepeatedLog.of(log), largeBytes);
            table.repeated(
                    "Plans", RepeatedLog.ofSingleTasks(path(options, "--plans", RepeatedLog.PLANS_LOG)), largeBytes);
            List<Path> asTheyAre = Stream.of(options.getOrDefault("--as-is", "").split(",", -1))
                    .filter(name -> !name.isEmpty())
                    .map(Path::of)
                    .toList();
            for (Path real : asTheyAre) {
                table.asItIs(real);
            }
            table.asItIs(small);
            table.gcLog(path(options, "--gc-log", GC_LOG));
        }
        if (only.isEmpty() || only.equals("codecs")) {
            new Scaling(folder).byCodec(RepeatedLog.of(log), largeBytes);
        }
        if (only.isEmpty() || only.equals("garbage")) {
            new Garbage(folder, RepeatedLog.of(log)).print(GARBAGE_BYTES);
        }
        if (only.isEmpty() || only.equals("exports")) {
            new Exports(folder).print(largeBytes);
        }
        if (only.isEmpty() || only.equals("scaling")) {
            new Scaling(folder).bySize(RepeatedLog.of(log), largeBytes, MANY / 100 * Integer.parseInt(percent));
        }
        if (only.equals("million")) {
            new Scaling(folder).summedUp(MILLION / 100 * Integer.parseInt(percent));
        }
    }

    private static Path path(Map<String, String> options, String name, String inProject) {
        String given = options.get(name);
        return given == null ? RepeatedLog.inProject(inProject) : Path.of(given);
    }
}
