package io.sparktriage.internal.fact.heap;

import io.sparktriage.gc.report.GcRun;
import io.sparktriage.internal.model.Executor;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a GC log's path and its {@code yarn logs} section say about whose it is.
 *
 * @param segments of its path, the file's own name first
 */
record LogName(List<String> segments, @Nullable String containerId) {
    private static final Pattern CONTAINER = Pattern.compile("container_(?:e\\d+_)?(\\d+_\\d+)_(\\d{1,9})_(\\d{1,18})");
    private static final Pattern APPLICATION = Pattern.compile("app-\\d{14}-\\d{4,}|application_\\d{10,}_\\d{4,}");
    private static final Pattern EXECUTOR =
            Pattern.compile("(?i)(?<![a-z])exec(?:utor)?(?:id)?[-_.= ]?(\\d{1,9})(?![0-9a-z])");
    private static final Pattern DRIVER = Pattern.compile("(?i)(?<![a-z])driver(?![a-z])");

    /** Folders further up name the user's own layout, not the JVM. */
    private static final int NEAREST = 3;

    static LogName of(GcRun run) {
        List<String> segments = new ArrayList<>(List.of(run.files().get(0).split("[/\\\\!]+", -1)));
        Collections.reverse(segments);
        return new LogName(segments, run.containerId().orElseGet(() -> nearest(segments, CONTAINER)));
    }

    private static @Nullable String nearest(List<String> segments, Pattern pattern) {
        for (String segment : segments) {
            Matcher match = pattern.matcher(segment);
            if (match.find()) {
                return match.group();
            }
        }
        return null;
    }

    @Nullable
    String applicationId() {
        Matcher container = CONTAINER.matcher(Objects.toString(containerId, ""));
        return container.matches() ? "application_" + container.group(1) : nearest(segments, APPLICATION);
    }

    /** Returns the YARN attempt that its container belongs to, or 0. */
    int attempt() {
        Matcher container = CONTAINER.matcher(Objects.toString(containerId, ""));
        return container.matches() ? Integer.parseInt(container.group(2)) : 0;
    }

    /** Returns whether it is an attempt's first container, which normally runs the application master. */
    boolean isFirstContainer() {
        Matcher container = CONTAINER.matcher(Objects.toString(containerId, ""));
        return container.matches() && Long.parseLong(container.group(3)) == 1;
    }

    /** Returns the executor id or {@code driver} that it names: {@code exec-3}, {@code driver.log}, {@code 3/stdout}. */
    @Nullable
    String jvmId() {
        for (int index = 0; index < Math.min(NEAREST, segments.size()); index++) {
            String segment = segments.get(index);
            Matcher executor = EXECUTOR.matcher(segment);
            if (executor.find()) {
                return executor.group(1);
            }
            if (DRIVER.matcher(segment).find()) {
                return Executor.DRIVER;
            }
            if (index == 1 && !segment.isEmpty() && segment.chars().allMatch(Character::isDigit)) {
                return segment;
            }
        }
        return null;
    }

    /** Returns the name of its folder, or the empty string. */
    String folder() {
        return segments.size() > 1 ? segments.get(1) : "";
    }
}
