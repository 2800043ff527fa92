package io.sparktriage.internal.reader.textlog.unwrap;

import io.sparktriage.internal.reader.textlog.records.Line;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The fields that were put after each line. They are known by ending most of a file's first lines.
 *
 * <pre>
 * ... Running Spark version 3.5.1: chan="stdout": source="task"
 * ... Running Spark version 3.5.1 source=task loc=spark_submit.py:644
 * | 1797848246120 | ... Running Spark version 3.5.1      |
 * </pre>
 */
final class SuffixFields {
    private static final int LINES_LOOKED_AT = 200;
    private static final int MOST_FIELDS = 8;

    /** The name of a table's right border, and of a last column that holds a time in milliseconds. */
    private static final String BORDER = "|";

    private static final String TIME_COLUMN = "\t";
    private static final int DIGITS_IN_A_TIME = 13;

    private final Set<String> names = new HashSet<>();

    /** Whether there are any names. Every line asks, and the JIT compiler (C1) does not inline the set's own test. */
    private boolean known;

    /** Where the field that {@link #lastField} has named begins. */
    private int fieldStart;

    /** Once one field ends most lines, any field counts that ends a tenth of them. */
    void learnFrom(HeldLines first) {
        int lines = Math.min(first.count(), LINES_LOOKED_AT);
        Map<String, Integer> counts = new HashMap<>();
        Line line = new Line();
        for (int index = 0; index < lines; index++) {
            first.get(index, line);
            String name = lastField(line);
            for (int fields = 0; name != null && fields < MOST_FIELDS; fields++) {
                counts.put(name, counts.getOrDefault(name, 0) + 1);
                line.end = fieldStart;
                name = lastField(line);
            }
        }
        int most = counts.isEmpty() ? 0 : Collections.max(counts.values());
        for (Map.Entry<String, Integer> count : counts.entrySet()) {
            if (most > 1 && most > lines / 2 && count.getValue() > lines / 10) {
                names.add(count.getKey());
                known = true;
            }
        }
    }

    boolean isKnown() {
        return known;
    }

    void removeFrom(Line line) {
        for (int fields = 0; fields < MOST_FIELDS; fields++) {
            String name = lastField(line);
            if (!names.contains(name)) {
                return;
            }
            line.end = fieldStart;
            // A further bar is the left border of an empty cell.
            if (BORDER.equals(name)) {
                return;
            }
        }
    }

    /** Returns the name of the field that ends a line, or null if none does. */
    private @Nullable String lastField(Line line) {
        int last = line.end - 1;
        if (line.get(line.start) == '|' && line.has(last - 1, " |")) {
            fieldStart = last;
            while (line.get(fieldStart - 1) == ' ') {
                fieldStart--;
            }
            return BORDER;
        }
        if (line.get(last - DIGITS_IN_A_TIME) == '\t'
                && line.isDigit(last)
                && line.isDigit(line.end - DIGITS_IN_A_TIME)) {
            fieldStart = last - DIGITS_IN_A_TIME;
            return TIME_COLUMN;
        }
        boolean quoted = line.get(last) == '"';
        int equals = last - 1;
        while (equals > line.start && line.bytes[equals] != '=' && (quoted || line.bytes[equals] != ' ')) {
            equals--;
        }
        int name = equals;
        while (line.isLetter(name - 1) || line.get(name - 1) == '_') {
            name--;
        }
        if (line.get(equals) != '=' || name == equals || line.get(name - 1) != ' ') {
            return null;
        }
        fieldStart = name - (quoted && line.get(name - 2) == ':' ? 2 : 1);
        return line.text(name, equals);
    }
}
