package io.sparktriage.benchmarks.peers;

import io.sparktriage.benchmarks.input.Codec;
import io.sparktriage.benchmarks.input.RepeatedLog;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Locale;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;

/** The table of the launcher beside the History Server's replay and GCViewer. */
final class SideBySide {
    private static final int RUNS = 5;

    private final Path folder;
    private final Path java = Path.of(System.getProperty("java.home"), "bin", "java");
    private final String replayClassPath;

    /** Prints the table's head. */
    SideBySide(Path folder) throws IOException, InterruptedException {
        this.folder = folder;
        replayClassPath = RepeatedLog.inProject("benchmarks/target/classes") + ":" + sparkHome() + "/jars/*";
        System.out.println(
                "\n| Input | spark-triage | Memory | Peer | Memory | Ratio | Floor: model only | Floor: text only |"
                        + "\n|---|--:|--:|--:|--:|--:|--:|--:|");
    }

    void repeated(String shape, RepeatedLog log, long bytes) throws IOException, InterruptedException {
        Path file = folder.resolve(shape.toLowerCase(Locale.ROOT) + ".zstd");
        RepeatedLog.Size size = log.write(log.roundsFor(bytes), Codec.ZSTD, Files.newOutputStream(file));
        eventLog(shape + ", " + size, "-Xmx128m", file, file);
    }

    /** The replay opens no archive, so it is given the text of one for free. */
    void asItIs(Path log) throws IOException, InterruptedException {
        Path replayed =
                log.toString().endsWith(".zip") ? Files.write(folder.resolve("unzipped"), RepeatedLog.lines(log)) : log;
        eventLog("`" + log.getFileName() + "`", "", log, replayed);
    }

    private void eventLog(String input, String heap, Path log, Path replayed) throws IOException, InterruptedException {
        print(
                input,
                Command.launcher(folder, heap, "analyze", log),
                replay(replayed),
                Floor.command(folder, heap, Floor.Step.MODEL, log),
                Floor.command(folder, heap, Floor.Step.TEXT, log));
    }

    void gcLog(Path log) throws IOException, InterruptedException {
        Path text = log;
        if (log.toString().endsWith(".gz")) {
            text = folder.resolve("gc.log");
            try (InputStream packed = new GZIPInputStream(Files.newInputStream(log))) {
                Files.copy(packed, text, StandardCopyOption.REPLACE_EXISTING);
            }
        }
        print(
                String.format(Locale.ROOT, "GC log, %.2f MB", Files.size(text) / 1e6),
                Command.launcher(folder, "-Xmx64m", "gc", text),
                new Command(
                        folder,
                        "",
                        java,
                        "-Djava.awt.headless=true",
                        "-jar",
                        RepeatedLog.inProject("benchmarks/target/tools/gcviewer-1.36.jar"),
                        text,
                        folder.resolve("gcviewer.csv")),
                Floor.command(folder, "-Xmx64m", Floor.Step.TEXT, text));
    }

    private Command replay(Path log) {
        return new Command(folder, "", java, "-cp", replayClassPath, HistoryReplay.class.getName(), log);
    }

    /** Takes the floors that the input has, in the order of the last columns. */
    private static void print(String input, Command ours, Command peer, Command... floors)
            throws IOException, InterruptedException {
        Command.alternate(
                RUNS, Stream.concat(Stream.of(ours, peer), Stream.of(floors)).toArray(Command[]::new));
        StringBuilder floorCells = new StringBuilder(" |".repeat(Floor.Step.values().length - floors.length));
        for (Command floor : floors) {
            floorCells.append(
                    String.format(Locale.ROOT, " %.2f s, %.1fx |", floor.seconds(), peer.seconds() / floor.seconds()));
        }
        System.out.printf(
                Locale.ROOT,
                "| %s | %s | %s | %.1fx |%s%n",
                input,
                ours.cells(),
                peer.cells(),
                peer.seconds() / ours.seconds(),
                floorCells);
    }

    private static String sparkHome() throws IOException, InterruptedException {
        Process home = new ProcessBuilder(
                        RepeatedLog.inProject("testdata/spark/home").toString(), "3.5")
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        String path = new String(home.getInputStream().readAllBytes(), StandardCharsets.UTF_8).strip();
        if (home.waitFor() != 0) {
            throw new IOException("Spark 3.5 could not be laid out");
        }
        return path;
    }
}
