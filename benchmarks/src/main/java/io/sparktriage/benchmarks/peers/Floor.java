package io.sparktriage.benchmarks.peers;

import io.sparktriage.benchmarks.input.RepeatedLog;
import io.sparktriage.internal.reader.eventlog.EventLogParser;
import io.sparktriage.internal.source.LogText;
import io.sparktriage.internal.source.LogTexts;
import io.sparktriage.source.Limits;
import io.sparktriage.source.LogSource;
import io.sparktriage.source.ProgressListener;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;

/**
 * Does only the first steps of an analysis, in a JVM that the launcher starts with its own options and cache. No change to the
 * later steps can make the command faster than this.
 */
public final class Floor {
    /** How far a run goes. */
    enum Step {
        /** Opens and decompresses the log. */
        TEXT,
        /** Also parses it into the model, and so leaves out only the rules and the report. */
        MODEL
    }

    private Floor() {}

    /** The launcher puts JAVA_OPTS before its own main class, which so becomes one of this one's arguments. */
    static Command command(Path folder, String heap, Step step, Path log) {
        String classPath = RepeatedLog.inProject("analyzer-cli/target/spark-triage.jar")
                + File.pathSeparator
                + RepeatedLog.inProject("benchmarks/target/classes");
        String options = String.join(" ", heap, "-cp", classPath, Floor.class.getName(), step.name());
        return Command.launcher(folder, options, "analyze", log);
    }

    /** Takes the step as its first argument, and the log as its last. */
    public static void main(String[] arguments) throws IOException {
        String cache = System.getProperty("sparktriage.cache");
        if (cache != null) {
            System.setProperty("ZstdNativePath", cache + File.separator + System.mapLibraryName("zstd-jni"));
            System.setProperty("org.xerial.snappy.lib.path", cache);
        }
        LogSource log = LogSource.of(Path.of(arguments[arguments.length - 1]));
        LogText text = LogTexts.of(log, Limits.defaults(), ProgressListener.NONE);
        if (Step.valueOf(arguments[0]) == Step.MODEL) {
            System.out.println(EventLogParser.parse(text, Limits.defaults(), 2).id());
        } else {
            text.read((part, stream) -> stream.transferTo(OutputStream.nullOutputStream()), System.err::println);
        }
    }
}
