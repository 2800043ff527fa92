package io.sparktriage.internal.reader;

import io.sparktriage.internal.model.TaskFailure;
import io.sparktriage.internal.model.failure.Clue;
import io.sparktriage.internal.model.failure.Failure;
import io.sparktriage.internal.model.failure.Fault;
import io.sparktriage.internal.text.Redactor;
import io.sparktriage.internal.text.SecretHints;
import io.sparktriage.internal.trace.TraceLayout;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;

/** Makes the log's strings fit for the model: masked, bounded in length, and shared when equal. */
public final class TextPool {
    public static final int SHORT = 200;
    public static final int LONG = 500;

    /** A secret that straddles the cut must be seen whole to be recognised. */
    private static final int MARGIN = 2000;

    private static final int CACHED_CHARACTERS = 2 << 20;
    private static final int ENTRY_COST = 64;
    /** Past this much distinct failure text, only the gist of further failures is kept. */
    private static final int FAILURE_CHARACTERS = 8 << 20;

    private final Redactor redactor = new Redactor();
    private final StackTraces stackTraces = new StackTraces();
    private final FailureParser parser = new FailureParser();
    private final Map<String, String> cache = new HashMap<>();
    private int cachedCharacters;
    private int learnedWhenCached;
    private long failureCharacters;

    /** Returns start-up settings, sorted by key. Their secrets are masked in all later text. */
    public Map<String, String> settings(Map<String, String> raw) {
        Map<String, String> shown = new LinkedHashMap<>();
        raw.forEach((key, value) -> shown.put(key, redactor.isSecretSetting(key, value) ? Redactor.MASK : value));
        // A value may repeat a secret that only a later one makes known, so all are read before any is kept.
        shown.values().forEach(this::masked);
        Map<String, String> settings = new TreeMap<>();
        shown.forEach((key, value) -> settings.put(masked(key), masked(value)));
        return Collections.unmodifiableMap(settings);
    }

    /** Returns the value of a setting that comes with a query. */
    public String sessionSetting(String key, String value) {
        return clean(redactor.setting(key, cut(value, LONG + MARGIN)), LONG);
    }

    /** Looks at a line of UTF-8 that may never be printed, so that a secret in it is masked in all later text. */
    public void learnSecrets(byte[] line, int start, int end) {
        if (SecretHints.in(line, start, end)) {
            redactor.learn(new String(line, start, end - start, StandardCharsets.UTF_8));
        }
    }

    public String clean(String raw) {
        return clean(raw, SHORT);
    }

    public String clean(String raw, int limit) {
        return cut(masked(raw.length() > limit + MARGIN ? raw.substring(0, limit + MARGIN) : raw), limit);
    }

    /** Parses an exception, or the text with which a job, a query or a stream failed. */
    public Failure error(String raw) {
        return parser.error(failure(raw));
    }

    /** Parses a cluster manager's account of how an executor or the driver ended. */
    public Failure exit(String raw) {
        return parser.exit(failure(raw));
    }

    /** Parses what is known of a task attempt that did not succeed: its exception, or the reason that Spark gives. */
    public Failure ofTask(TaskFailure.Kind kind, String raw) {
        return switch (kind) {
            case EXECUTOR_LOST -> exit(raw);
            case FETCH_FAILED -> error(raw);
            case KILLED, COMMIT_DENIED, RESUBMITTED -> Failure.of(Fault.CANCELLED, "");
            case RESULT_LOST ->
                Failure.of(Fault.EXCEPTION, "TaskResultLost: the driver could not fetch the result")
                        .with(Clue.DRIVER_STALLED)
                        .with(Clue.JVM_DYING);
            case EXCEPTION, UNKNOWN -> {
                // The task did fail, even if it failed on a job of its own that was cancelled.
                Failure error = error(raw.isEmpty() ? "an unknown error" : raw);
                yield error.fault().isCause() ? error : error.as(Fault.EXCEPTION);
            }
        };
    }

    /** Masks a failure again, since a secret in it may have become known only later in the log. */
    public Failure maskedAgain(Failure failure) {
        String text = masked(failure.text());
        if (text.equals(failure.text())) {
            return failure;
        }
        Failure words = failure.chain().isEmpty() ? parser.exit(text) : parser.error(text);
        return new Failure(
                text,
                failure.fault(),
                words.chain(),
                words.message(),
                failure.exitCode(),
                failure.clues(),
                failure.figures());
    }

    /** Returns an error's text, which may hold a stack trace, masked and shortened. */
    public String failure(String raw) {
        String shortened = stackTraces.shorten(TraceLayout.restore(ErrorJson.toText(raw)));
        if (failureCharacters > FAILURE_CHARACTERS && !cache.containsKey(shortened)) {
            return clean(shortened, SHORT);
        }
        if (!cache.containsKey(shortened)) {
            failureCharacters += shortened.length();
        }
        return masked(shortened);
    }

    private String masked(String raw) {
        if (learnedWhenCached != redactor.learned()) {
            clearCache();
        }
        String known = cache.get(raw);
        if (known == null) {
            known = redactor.text(raw);
            cachedCharacters += raw.length() + ENTRY_COST;
            if (cachedCharacters > CACHED_CHARACTERS) {
                clearCache();
            }
            cache.put(raw, known);
        }
        return known;
    }

    private void clearCache() {
        cache.clear();
        cachedCharacters = 0;
        learnedWhenCached = redactor.learned();
    }

    public static String cut(String text, int limit) {
        if (text.length() <= limit) {
            return text;
        }
        return text.substring(0, Character.isLowSurrogate(text.charAt(limit)) ? limit - 1 : limit) + "...";
    }
}
