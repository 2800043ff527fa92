package io.sparktriage.spark;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.function.UnaryOperator;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.FsPermission;

/** Writes the outcome record beside an event log, in the format that {@code docs/python.md} describes. */
public final class OutcomeRecord {
    /** A record must stay under 1 MiB, and JSON takes up to six bytes for a character. */
    private static final int LONGEST_STACK_TRACE = 160_000;

    /** The permissions that Spark gives an event log. */
    private static final short OWNER_AND_GROUP = 0660;

    private OutcomeRecord() {}

    /** Returns the name of the record of a log. The dot hides it from the History Server. */
    public static String fileName(String logName) {
        return "." + logName + ".outcome.json";
    }

    static void write(Outcome outcome, DriverLog log, UnaryOperator<String> mask) throws IOException {
        FileSystem files = log.folder().getFileSystem(log.hadoopSettings());
        if (files instanceof LocalFileSystem) {
            // Otherwise Hadoop would leave a checksum file too.
            files = ((LocalFileSystem) files).getRawFileSystem();
        }
        if (!files.getFileStatus(log.folder()).isDirectory()) {
            // Writing would make a missing folder, and so hide the mistake for which Spark has refused to start.
            throw new IOException(log.folder() + " is no folder");
        }
        Path rolling = new Path(log.folder(), "eventlog_v2_" + log.name());
        Path record = new Path(files.exists(rolling) ? rolling : log.folder(), fileName(log.name()));
        if (files.exists(record) && files.getFileStatus(record).getModificationTime() >= log.startTime()) {
            // The Python package has written it, and knows the traceback.
            return;
        }
        byte[] json = json(outcome, log, mask);
        try (OutputStream out = FileSystem.create(files, record, new FsPermission(OWNER_AND_GROUP))) {
            out.write(json);
        }
    }

    private static byte[] json(Outcome outcome, DriverLog log, UnaryOperator<String> mask) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (JsonGenerator json = new JsonFactory().createGenerator(bytes)) {
            json.writeStartObject();
            json.writeNumberField("version", 1);
            if (!log.isPrivate()) {
                // A report refers its reader only to a record that has an id. That of a private log is about to be
                // deleted.
                json.writeStringField("applicationId", log.applicationId());
            }
            if (log.attemptId() != null) {
                json.writeStringField("attemptId", log.attemptId());
            }
            json.writeNumberField("time", System.currentTimeMillis());
            json.writeStringField("outcome", outcome.word);
            if (!outcome.stackTrace.isEmpty()) {
                json.writeStringField("exception", shortened(mask.apply(outcome.stackTrace)));
            }
            json.writeEndObject();
        }
        return bytes.toByteArray();
    }

    /** Keeps both ends, since a stack trace begins with the exception and ends with its root cause. */
    static String shortened(String stackTrace) {
        if (stackTrace.length() <= LONGEST_STACK_TRACE) {
            return stackTrace;
        }
        int half = LONGEST_STACK_TRACE / 2;
        return stackTrace.substring(0, half) + "\n...\n" + stackTrace.substring(stackTrace.length() - half);
    }
}
