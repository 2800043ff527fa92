package io.sparktriage.internal.reader.textlog;

import static io.sparktriage.internal.reader.textlog.Texts.alone;
import static io.sparktriage.internal.reader.textlog.Texts.driver;
import static io.sparktriage.internal.reader.textlog.Texts.raised;
import static io.sparktriage.internal.reader.textlog.Texts.verdict;
import static io.sparktriage.internal.reader.textlog.Texts.written;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sparktriage.report.Report;
import io.sparktriage.report.ReportFormat;
import io.sparktriage.source.UnreadableLogException;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Errors as people paste them, and logs that end in an error. */
class PastesTest {
    private static final String MISSING_COLUMN =
            "[UNRESOLVED_COLUMN.WITH_SUGGESTION] A column or function parameter with name `cc` cannot be resolved.";

    private static final String UNCAUGHT = "Exception in thread \"main\" ";

    @ParameterizedTest
    @ValueSource(
            strings = {
                "%s",
                "AnalysisException: %s",
                "org.apache.spark.sql.AnalysisException: %s",
                "Error in SQL statement: AnalysisException: %s",
                "> org.apache.spark.sql.AnalysisException: %s",
                "My job fails:\n```\npyspark.errors.exceptions.captured.AnalysisException: %s```\nWhy?",
                "Exception in thread \u201cmain\u201d org.apache.spark.sql.AnalysisException: %s",
                "Py4JJavaError: An error occurred while calling o1.select.\n: org.apache.spark.sql.AnalysisException: %s",
                "    def test_load():\nE       py4j.protocol.Py4JJavaError: An error occurred\nE       : a.b.AnalysisException: %s",
                "\tat a.B.c(B.scala:1)\n\t... 41 more\nCaused by: org.apache.spark.sql.AnalysisException: %s",
                "AnalysisException    Traceback (most recent call last)\nCell In[7], line 2\n      1\n----> 2 df.show()\n\nAnalysisException: %s",
                "An error was encountered:\nAnalysisException: %s\nTraceback (most recent call last):\n  File \"a.py\", line 1, in <module>",
                "WARN TaskSetManager: Lost task 5.0 in stage 0.0 (TID 5, node7): TaskKilled (killed)\norg.apache.spark.SparkException: Job aborted: %s\n\tat a.B.c(B.scala:1)",
                "%s\nFile <command-12>, line 2\n----> 2 df.show()",
                "{\n  \"JobRun\": {\"ErrorMessage\": \"AnalysisException: %s\"}\n}"
            })
    void anyFormOfAnErrorIsEnough(String form) throws IOException {
        Report report = alone(form.formatted(MISSING_COLUMN));

        assertThat(verdict(report)).startsWith("FAILED");
        assertThat(report.rootCause().orElseThrow().kind()).isEqualTo("column-missing");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            kryo-buffer           | Kryo serialization failed: Buffer overflow. Available: 0, required: 12
            table-missing         | Error in query: Table or view not found: orders; line 1 pos 14
            result-size           | ERROR TaskSetManager: Total size of serialized results of 8 tasks (2.0 GiB) is bigger than spark.driver.maxResultSize (1.0 GiB)
            disk-full             | 26/01/01 10:00:00 WARN TaskSetManager: Lost task 3.0 in stage 9.0 (TID 7) (node7 executor 2): java.io.IOException: No space left on device
            launcher-missing      | /bin/bash: line 1: spark-submit: command not found
            launcher-java-missing | [2026-04-07T02:00:03.118+0000] {spark_submit.py:634} INFO - /opt/spark/bin/spark-class: line 71: /jvm/bin/java: No such file or directory
            """)
    void soIsOneLine(String kind, String line) throws IOException {
        assertThat(alone(line).rootCause().orElseThrow().kind()).isEqualTo(kind);
    }

    @Test
    void aJobThatMayStillRunIsNotSimplyToBeRunAgain() throws IOException {
        String error =
                "java.net.SocketException: Connection reset\n\tat org.apache.hadoop.fs.s3a.S3AInputStream.read(S3AInputStream.java:524)";
        Report unfinished =
                alone("26/01/01 10:00:00 WARN TaskSetManager: Lost task 3.0 in stage 1.0 (TID 9) (node7 executor 6): "
                        + error);
        Report failed = alone(UNCAUGHT + error);

        assertThat(verdict(unfinished)).startsWith("INCOMPLETE");
        assertThat(unfinished.findings().get(0).advice().get(0))
                .startsWith("First check that this run has ended and failed")
                .contains("Run the job again");
        assertThat(failed.findings().get(0).advice().get(0)).startsWith("Run the job again");
        assertThat(written(unfinished, ReportFormat.TEXT))
                .contains("Retry: yes, as it is, but only if this run has ended and failed.");
        assertThat(written(failed, ReportFormat.TEXT)).contains("Retry: yes, it can succeed as it is.");
    }

    @Test
    void aLostExecutorIsReportedFromItsOneLine() throws IOException {
        assertThat(
                        verdict(
                                alone(
                                        "26/01/01 10:00:00 ERROR TaskSchedulerImpl: Lost executor 3 on node7: Executor heartbeat timed out after 130000 ms")))
                .startsWith("INCOMPLETE executor-lost");
    }

    @Test
    void theLaunchersComplaintOutranksPySparksReportOfIt() throws IOException {
        Report report = alone("""
                JAVA_HOME is not set
                Traceback (most recent call last):
                  File "load.py", line 3, in <module>
                RuntimeError: Java gateway process exited before sending its port number
                """);

        assertThat(report.rootCause().orElseThrow().kind()).isEqualTo("launcher-java-missing");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Dear team,\nthe job is slow.\n",
                "id,message\n1,hello\n",
                "[DAILY_LOAD] started\n",
                "|ValueError: x|\n",
                "<html><p>Sign in</html>"
            })
    void otherTextIsRefusedWithWhatWasLookedFor(String text) {
        assertThatThrownBy(() -> alone(text))
                .isInstanceOf(UnreadableLogException.class)
                .hasMessageContaining("no stack trace or Python traceback, and no error message");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "The load failed: ", "26/12/21 10:19:20 ERROR Orders: The load failed\n"})
    void anErrorThatTheProgramPrintsLastIsNoAllClear(String before) throws IOException {
        String log = driver("missing-column-3").replace(UNCAUGHT, before);

        assertThat(verdict(alone(log))).isEqualTo("COMPLETED");
        assertThat(raised(alone(log))).containsExactly("driver-exception");
        assertThat(raised(Texts.beside("missing-column-3", log))).contains("driver-exception");
        assertThat(verdict(alone(Texts.before(log, "Invoking stop()"))))
                .startsWith("INCOMPLETE driver-exception")
                .contains("country_code");
    }

    @Test
    void soIsAnErrorOfTheProgramsOwnLogger() throws IOException {
        Report report = alone(healthyWith("SparkContext is stopping", "ERROR:root:the row counts differ\n"));

        assertThat(report.findings().get(0).summary()).endsWith("this error: the row counts differ");
    }

    @Test
    void anErrorAfterWhichSparkWorkedOnStaysQuiet() throws IOException {
        String handled = "java.io.IOException: no such table\n\tat com.shop.Orders.main(Orders.scala:9)\n";

        assertThat(raised(alone(healthyWith("Got job 1 ", handled)))).isEmpty();
        assertThat(raised(alone(healthyWith("SparkContext is stopping", handled))))
                .containsExactly("driver-exception");
    }

    @ParameterizedTest
    @ValueSource(strings = {"SparkContext is stopping", "Successfully stopped"})
    void soDoErrorsOfSparksOwnThreadsAroundAnOrderlyStop(String place) throws IOException {
        String noise = """
                ERROR Inbox: Ignoring error
                java.util.concurrent.RejectedExecutionException: Task rejected
                \tat org.apache.spark.rpc.netty.Inbox.process(Inbox.scala:100)
                """;
        String log = driver("healthy-first-load");
        String time = log.substring(Texts.before(log, place).length()).substring(0, "26/12/21 10:17:26 ".length());

        assertThat(raised(alone(healthyWith(place, time + noise)))).isEmpty();
    }

    @Test
    void aBareMessageBesideAnEventLogProvesNoFailure() throws IOException {
        Report report = Texts.beside("healthy-first-load", "ValueError: skipping one row\ndone\n");

        assertThat(verdict(report)).isEqualTo("COMPLETED");
        assertThat(raised(report)).contains("driver-exception");
    }

    @Test
    void aTimeWithoutADateDoesNotStartTheRunIn1970() throws IOException {
        String log = driver("healthy-first-load");

        assertThat(alone("spark 09:41:07.31 INFO  ==> Welcome\n" + log)
                        .application()
                        .durationMs())
                .isEqualTo(alone(log).application().durationMs());
    }

    /** Returns a healthy driver's log with some lines put before the line that holds some words. */
    private static String healthyWith(String words, String lines) throws IOException {
        String log = driver("healthy-first-load");
        String head = Texts.before(log, words);
        return head + lines + log.substring(head.length());
    }
}
