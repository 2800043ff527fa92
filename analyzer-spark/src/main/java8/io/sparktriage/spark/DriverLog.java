package io.sparktriage.spark;

import java.io.IOException;
import java.net.URI;
import java.util.Locale;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.SparkContext;
import org.jspecify.annotations.Nullable;
import scala.Option;

/** Where a driver's event log lies, be it Spark's own or the private one. Ask only once the application has its id. */
public final class DriverLog {
    private final SparkContext context;
    private final @Nullable PrivateEventLog privateLog;

    /** Takes the private log, or null if Spark writes its own. */
    DriverLog(SparkContext context, @Nullable PrivateEventLog privateLog) {
        this.context = context;
        this.privateLog = privateLog;
    }

    /**
     * Returns the name that Spark gives the log of an attempt, before any prefix or suffix.
     *
     * @param attemptId null if the cluster manager has no attempts
     */
    public static String name(String applicationId, @Nullable String attemptId) {
        return sanitized(applicationId) + (attemptId == null ? "" : "_" + sanitized(attemptId));
    }

    private static String sanitized(String id) {
        return id.replaceAll("[ :/]", "-").replaceAll("[.${}'\"]", "_").toLowerCase(Locale.ROOT);
    }

    /** Returns the name of this driver's log. */
    public String name() {
        return name(context.applicationId(), attemptId());
    }

    /**
     * Returns the folder that holds the log.
     *
     * @throws IOException if the private log has been given up
     */
    public Path folder() throws IOException {
        if (privateLog != null) {
            return new Path(privateLog.folder().toURI());
        }
        // Spark has resolved this URI: a plain path in spark.eventLog.dir means a local folder.
        URI folder = context.eventLogDir().get();
        return new Path(folder);
    }

    /** Returns the job's Hadoop settings, which hold the keys to its file systems. */
    public Configuration hadoopSettings() {
        return context.hadoopConfiguration();
    }

    boolean isPrivate() {
        return privateLog != null;
    }

    long startTime() {
        return context.startTime();
    }

    String applicationId() {
        return context.applicationId();
    }

    @Nullable
    String attemptId() {
        Option<String> attempt = context.applicationAttemptId();
        return attempt == null || attempt.isEmpty() ? null : attempt.get();
    }
}
