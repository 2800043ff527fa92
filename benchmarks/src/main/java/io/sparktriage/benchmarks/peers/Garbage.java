package io.sparktriage.benchmarks.peers;

import io.sparktriage.benchmarks.input.Codec;
import io.sparktriage.benchmarks.input.RepeatedLog;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** The table of what garbled lines cost: after enough events to be skipped, and after too few. */
record Garbage(Path folder, RepeatedLog log) {
    private static final List<String> SHORT_LINES =
            List.of("{\"Event\":\"SparkListenerTaskEnd\",\"Stage ID\":oops}", "{\"a\":1-2}", "no JSON at all", "{}");
    private static final int CUT_BYTES = 1000;
    private static final int UNREADABLE = 3;
    private static final int RUNS = 3;

    void print(long bytes) throws IOException, InterruptedException {
        byte[] events = log.bytes(log.roundsFor(bytes / 10), Codec.NONE);
        Path sound = folder.resolve("sound.zstd");
        log.write(log.roundsFor(bytes + events.length), Codec.ZSTD, Files.newOutputStream(sound));
        Command reading = analyze(sound);
        Command.alternate(RUNS, reading);
        System.out.printf(
                Locale.ROOT,
                "%n| %,d MiB of | Skipped | Refused |%n|---|--:|--:|%n| Sound events | %.2f s | |%n",
                bytes >> 20,
                reading.seconds());
        String text = new String(events, StandardCharsets.UTF_8);
        int task = text.indexOf("{\"Event\":\"SparkListenerTaskEnd\"");
        print("Events cut after 1,000 bytes", text.substring(task, task + CUT_BYTES), events, bytes);
        for (String line : SHORT_LINES) {
            print("`" + line + "`", line, events, bytes);
        }
    }

    private void print(String name, String line, byte[] events, long bytes) throws IOException, InterruptedException {
        byte[] lines = (line + "\n").repeat(1 + (64 << 10) / line.length()).getBytes(StandardCharsets.UTF_8);
        int beforeLastEvent = endOfLineBefore(events, events.length - 1);
        Command skipping = analyze(write("skipped.zstd", Arrays.copyOf(events, beforeLastEvent), lines, bytes));
        Command refusing = analyze(
                        write("refused.zstd", Arrays.copyOf(events, endOfLineBefore(events, 100_000)), lines, bytes))
                .exitingWith(UNREADABLE);
        Command.alternate(RUNS, skipping, refusing);
        System.out.printf(Locale.ROOT, "| %s | %.2f s | %.2f s |%n", name, skipping.seconds(), refusing.seconds());
    }

    private Path write(String name, byte[] events, byte[] lines, long bytes) throws IOException {
        Path file = folder.resolve(name);
        try (OutputStream text = Codec.ZSTD.compress(Files.newOutputStream(file))) {
            text.write(events);
            for (long written = 0; written < bytes; written += lines.length) {
                text.write(lines);
            }
        }
        return file;
    }

    private static int endOfLineBefore(byte[] text, int index) {
        int end = index;
        while (text[end - 1] != '\n') {
            end--;
        }
        return end;
    }

    private Command analyze(Path file) {
        return Command.launcher(folder, "-Xmx128m", "analyze", file);
    }
}
