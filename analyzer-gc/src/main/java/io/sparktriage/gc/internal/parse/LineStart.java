package io.sparktriage.gc.internal.parse;

/** The first bytes of an earlier line. Comparing a line with them is much faster than reading them again. */
final class LineStart {
    private static final int LONGEST = 128;

    private final byte[] bytes = new byte[LONGEST];
    private int length;

    /** Keeps the bytes from an index up to the cursor, or nothing if they are too many. */
    void remember(Cursor line, int from) {
        length = line.position - from > LONGEST ? 0 : line.copyFrom(from, bytes);
    }

    void forget() {
        length = 0;
    }

    /** Moves past the same bytes, if they come next. */
    boolean skip(Cursor line) {
        return length > 0 && line.accept(bytes, length);
    }
}
