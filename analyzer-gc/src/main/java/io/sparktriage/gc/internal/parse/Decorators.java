package io.sparktriage.gc.internal.parse;

/**
 * Reads the bracketed prefix of a unified line. Any subset of decorators may be there, and application output may come
 * before it.
 *
 * <pre>[2026-12-21T06:10:49.152+0000][4.287s][14928][info ][gc,heap     ] GC(0) ...</pre>
 */
final class Decorators {
    /** No JVM has been up for three years, and no wall clock reads 1973. */
    private static final double EPOCH_FROM_MS = 1e11;

    private static final int LONGEST = 100;

    final Stamp stamp = new Stamp();
    /** The first of two bare numbers, else 0: a lone one may be a thread id, which differs within one JVM. */
    long processId;

    boolean gcTag;
    boolean phasesTag;
    boolean belowInfoLevel;
    private long lastBareNumber;
    /** The last decorators up to their level and tags. The lines of one pause mostly share these times and ids. */
    private final LineStart numbers = new LineStart();

    /** Finds the first decorators of a JVM in the line and leaves the cursor on the message, else does not move it. */
    boolean read(Cursor line) {
        int from = line.position;
        for (int open = line.find('[', from); open >= 0; open = line.find('[', Math.max(open + 1, line.position))) {
            line.position = open;
            if (readRun(line)) {
                return true;
            }
        }
        clearNumbers();
        clearWords();
        line.position = from;
        return false;
    }

    private void clearNumbers() {
        numbers.forget();
        stamp.clear();
        processId = 0;
        lastBareNumber = 0;
    }

    private void clearWords() {
        gcTag = false;
        phasesTag = false;
        belowInfoLevel = false;
    }

    private boolean readRun(Cursor line) {
        int from = line.position;
        if (!numbers.skip(line)) {
            clearNumbers();
        }
        clearWords();
        while (line.peek() == '[') {
            int close = line.closingBracket(LONGEST);
            if (close < 0) {
                return false;
            }
            line.position++;
            if (line.isDigitAt(line.position)) {
                readNumber(line, close);
                line.position = close + 1;
                if (gcTag || belowInfoLevel) {
                    numbers.forget();
                } else {
                    numbers.remember(line, from);
                }
            } else {
                readWord(line);
                line.position = close + 1;
            }
        }
        return line.position > from
                && (line.accept(' ') || line.atEnd())
                && (gcTag || !Double.isNaN(stamp.timeMs()) || line.sees("GC(") || line.sees("Using "));
    }

    private void readWord(Cursor line) {
        int first = line.peek();
        gcTag |= first == 'g' && line.at(line.position + 1) == 'c' && !line.isLetterAt(line.position + 2);
        phasesTag |= first == 'g' && line.at(line.position + 3) == 'p' && line.sees("gc,phases");
        belowInfoLevel |= first == 'd' ? line.sees("debug") : first == 't' && line.sees("trace");
    }

    private void readNumber(Cursor line, int close) {
        if (line.at(line.position + 4) == '-') {
            stamp.readDate(line, line.position);
            return;
        }
        double value = line.decimal();
        if (line.accept('s')) {
            stamp.uptimeMs = value * 1000;
        } else if (line.accept("ms")) {
            if (value >= EPOCH_FROM_MS) {
                stamp.epochMs = value;
            } else {
                stamp.uptimeMs = value;
            }
        } else if (line.accept("ns")) {
            // Alone it may be System.nanoTime(), which serves as a clock too. The uptime, if printed, comes last.
            if (Double.isNaN(stamp.uptimeMs) || value / 1e6 < stamp.uptimeMs) {
                stamp.uptimeMs = value / 1e6;
            }
        } else if (line.position == close || line.peek() == ' ') {
            processId = lastBareNumber;
            lastBareNumber = (long) value;
        }
    }
}
