package io.sparktriage.internal.reader;

import io.sparktriage.internal.model.failure.Failure.Figure;
import io.sparktriage.internal.model.failure.Fault;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads the numbers in a failure's text from which the facts and the rules work. */
final class StatedFigures {

    /** Matches {@code 1.1 GB} or {@code 38.7 MiB}. Both mean powers of two, and the driver's locale can make the point a comma. */
    private static final String SIZE = "(\\d{1,12}(?:[.,]\\d{1,3})? ?[KMGT]?i?B)";

    /** A pattern, and the figure that each of its groups gives. */
    private record Wording(Pattern pattern, List<Figure> figures) {
        Wording(String pattern, Figure... figures) {
            this(Pattern.compile(pattern), List.of(figures));
        }
    }

    // Task 5 in stage 0.0 failed 4 times
    // ResultStage 12 (count at Orders.scala:88) has failed the maximum allowable number of times: 4
    private static final List<Wording> OF_ANY_FAULT = List.of(
            new Wording("(?:in stage|ResultStage|ShuffleMapStage) (\\d{1,9})\\b", Figure.STAGE),
            new Wording("failed (\\d{1,9}) times", Figure.ATTEMPTS));

    private static final Map<Fault, Wording> BY_FAULT = Map.of(
            Fault.PHYSICAL_MEMORY_KILL,
            new Wording(SIZE + " of " + SIZE + " physical memory used", Figure.USED_BYTES, Figure.LIMIT_BYTES),
            Fault.VIRTUAL_MEMORY_KILL,
            new Wording(SIZE + " of " + SIZE + " virtual memory used", Figure.USED_BYTES, Figure.LIMIT_BYTES),
            Fault.RESULT_SIZE,
            new Wording(
                    "results of (\\d{1,9}) tasks \\(" + SIZE + "\\) is bigger than spark.driver.maxResultSize \\("
                            + SIZE + "\\)",
                    Figure.FINISHED_TASKS,
                    Figure.USED_BYTES,
                    Figure.LIMIT_BYTES),
            // Cannot reserve 16777216 bytes of direct buffer memory (allocated: 268435456, limit: 268435456)
            Fault.DIRECT_MEMORY,
            new Wording("memory \\(\\w+: \\d+, (?:limit|max): (\\d{1,15})\\)", Figure.LIMIT_BYTES),
            // Kryo serialization failed: Buffer overflow. Available: 0, required: 31
            Fault.KRYO_BUFFER,
            new Wording("required: (\\d{1,10})", Figure.USED_BYTES),
            Fault.BROADCAST_TIMEOUT,
            new Wording("(?:broadcast in |timed out after \\[|timeout: )(\\d{1,9})\\b", Figure.TIMEOUT_SECONDS));

    private StatedFigures() {}

    static Map<Figure, Long> in(String text, Fault fault) {
        Map<Figure, Long> figures = new EnumMap<>(Figure.class);
        Stream.concat(OF_ANY_FAULT.stream(), Stream.ofNullable(BY_FAULT.get(fault)))
                .forEach(wording -> {
                    Matcher found = wording.pattern().matcher(text);
                    if (found.find()) {
                        for (int group = 1; group <= found.groupCount(); group++) {
                            figures.put(wording.figures().get(group - 1), number(found.group(group)));
                        }
                    }
                });
        return figures.isEmpty() ? Map.of() : Collections.unmodifiableMap(figures);
    }

    private static long number(String text) {
        if (!text.endsWith("B")) {
            return Long.parseLong(text);
        }
        int unit = 0;
        while (!Character.isLetter(text.charAt(unit))) {
            unit++;
        }
        double amount = Double.parseDouble(text.substring(0, unit).replace(',', '.'));
        return Math.round(Math.scalb(amount, 10 * "BKMGT".indexOf(text.charAt(unit))));
    }
}
