package io.sparktriage.internal.catalogue;

import io.sparktriage.internal.model.failure.Fault;
import io.sparktriage.internal.model.failure.Thrown;
import io.sparktriage.report.RootCause.Retry;
import java.util.List;

/**
 * One known error. Of its causes, meanings, fixes and verdicts, the first that applies is given.
 *
 * @param fault the fault whose rule reports it
 * @param causes what went wrong, in one sentence
 * @param meanings what else a reader needs to know of it
 * @param retries the labels of {@link Retry}
 * @param data whether a single record can cause it
 * @param fallback whether it is so general that it counts only as the deepest cause, when no other entry fits
 * @param mayHaveCommitted whether a write may have gone through in spite of the error, so that a retry could repeat it
 * @param indentedSample a real error that it recognizes, with the lines after the first indented as in its file
 * @param source where the sample is from
 * @param builtIn false if it is from a team's file
 */
public record ErrorEntry(
        String kind,
        Recognizer recognizer,
        Fault fault,
        List<Text> causes,
        List<Text> meanings,
        List<Text> fixes,
        List<Text> retries,
        List<Change> changes,
        boolean data,
        boolean fallback,
        boolean mayHaveCommitted,
        String indentedSample,
        String source,
        boolean builtIn) {

    /** The value of a field, which may have placeholders, and the condition under which it holds. */
    public record Text(Condition condition, String text) {}

    /**
     * A change of a setting.
     *
     * @param key empty for JVM flags
     * @param most the highest value that {@link How#RAISE} may give
     */
    public record Change(Condition condition, How how, String key, String value, long most) {}

    /** The ways to change a setting. */
    public enum How {
        SET,
        /** To at least a number, and past the value in force. */
        RAISE,
        /** Adds flags to the driver's and the executors' JVM options. */
        FLAGS
    }

    /** Returns the sample as a log has it, or an empty text if there is none. */
    public String sample() {
        int rest = indentedSample.indexOf('\n') + 1;
        return (indentedSample.substring(0, rest)
                        + indentedSample.substring(rest).stripIndent())
                .strip();
    }

    /** Returns the verdict that holds where no condition does. */
    public Retry retry() {
        return retries.stream()
                .filter(retry -> retry.condition().text().isEmpty())
                .map(retry -> Retry.ofLabel(retry.text()))
                .findFirst()
                .orElse(Retry.UNKNOWN);
    }

    /** Returns whether it knows an exception by Spark's error class, or by a class whose message is about a record. */
    boolean namesClassOf(Thrown thrown) {
        if (!data && thrown.errorClass().isEmpty()) {
            return false;
        }
        for (Recognizer.Way way : recognizer.ways()) {
            for (Phrase phrase : way.when()) {
                if (phrase.isErrorClassOf(thrown) || (data && phrase.isClassOf(thrown))) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Returns the part of an exception in which its words count. A team's entry may well look for one of its own tables or values. */
    Subject.Scope scopeIn(Subject subject) {
        if (!builtIn) {
            return Subject.Scope.WHOLE_TEXT;
        }
        return subject.namedBy().isEmpty() || subject.namedBy().contains(kind)
                ? Subject.Scope.WITHOUT_DATA
                : Subject.Scope.CLASS_ONLY;
    }
}
