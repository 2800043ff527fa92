package io.sparktriage.cli;

import io.sparktriage.SparkTriage;
import io.sparktriage.gc.GcAnalyzer;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;

/**
 * Runs the commands once on sample logs and then loads the rest of the program, so that the launcher can list the classes
 * and archive them for class-data sharing. A sample that fails only makes the archive less complete.
 */
public final class WarmUp {
    /** Between them: each codec, a rolling log, GC logs, slow jobs and failed ones. The distribution ships these. */
    private static final List<String> SAMPLES = List.of(
            "scenarios/hot-join",
            "scenarios/cache-thrash",
            "scenarios/null-window",
            "scenarios/tiny-skew",
            "scenarios/heap-hog",
            "scenarios/yarn-overhead-kill",
            "scenarios/bad-record",
            "scenarios/driver-dies",
            "scenarios/idle-driver",
            "scenarios/one-gzip",
            "queries/self-join",
            "queries/reused-view",
            "queries/warehouse-reports",
            "queries/unbounded-keys");

    private static final String TEXT_SAMPLE = "text/yarn-driver-exception";
    private static final List<String> FORMATS = List.of("json", "html", "markdown", "conf");

    private WarmUp() {}

    /** Takes the directory of the samples, and the absolute path of the cache to fill. */
    public static void main(String[] arguments) throws IOException, URISyntaxException, ClassNotFoundException {
        NativeLibraries.cache(Path.of(arguments[1]));
        System.setProperty("sparktriage.cache", arguments[1]);
        NativeLibraries.useCached();
        OutputStream nowhere = OutputStream.nullOutputStream();
        Terminal silent =
                new Terminal(nowhere, new PrintStream(nowhere, false, StandardCharsets.UTF_8), false, false, 0);
        Path samples = Path.of(arguments[0]);
        String gcLogs =
                samples.resolve("scenarios/cache-thrash").resolve("executors").toString();
        List<String> logs = new ArrayList<>();
        for (String name : SAMPLES) {
            try (Stream<Path> files = Files.list(samples.resolve(name).resolve("events"))) {
                files.limit(1).forEach(log -> logs.add(log.toString()));
            }
        }
        for (int index = 0; index < logs.size(); index++) {
            Main.run(silent, "analyze", logs.get(index));
            Main.run(silent, "analyze", logs.get(index), "--format", FORMATS.get(index % FORMATS.size()));
        }
        Main.run(
                silent,
                "analyze",
                zipped(Path.of(logs.get(0)), Path.of(arguments[1])).toString());
        Main.run(
                silent,
                "analyze",
                samples.resolve(TEXT_SAMPLE).resolve("yarn-logs.txt.zst").toString());
        Main.run(silent, "analyze", logs.get(1), "--gc", gcLogs);
        Main.run(silent, "gc", gcLogs);
        Main.run(silent, "gc", gcLogs, "--format", "json");
        Main.run(silent, "compare", logs.get(0), logs.get(2));
        Main.run(
                silent,
                "scan",
                samples.resolve(SAMPLES.get(0)).resolve("events").toString());
        Main.run(Terminal.ofProcess(), "--help");
        for (Class<?> inJar : List.of(Main.class, SparkTriage.class, GcAnalyzer.class)) {
            loadEveryClassBeside(inJar);
        }
    }

    /** A user's log takes paths that no sample does. Only the MCP server's classes need more than the class path. */
    private static void loadEveryClassBeside(Class<?> inJar)
            throws IOException, URISyntaxException, ClassNotFoundException {
        URI location = inJar.getProtectionDomain().getCodeSource().getLocation().toURI();
        try (ZipFile jar = new ZipFile(Path.of(location).toFile())) {
            for (String file : jar.stream().map(ZipEntry::getName).toList()) {
                if (file.startsWith("io/") && file.endsWith(".class") && !file.contains("/mcp/")) {
                    Class.forName(file.replace(".class", "").replace('/', '.'), false, inJar.getClassLoader());
                }
            }
        }
    }

    /** Packs a log as the History Server's download does. */
    private static Path zipped(Path log, Path folder) throws IOException {
        Path zip = folder.resolve("sample.zip");
        try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(zip))) {
            out.putNextEntry(new ZipEntry(log.getFileName().toString()));
            Files.copy(log, out);
        }
        return zip;
    }
}
