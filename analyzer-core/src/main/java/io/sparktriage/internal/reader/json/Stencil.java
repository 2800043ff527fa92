package io.sparktriage.internal.reader.json;

import java.io.IOException;
import java.util.Arrays;

/** The text of a value, with holes where some of its numbers were. Another value that differs only there is read by comparing. */
public final class Stencil {
    private static final int LONGEST = 64 << 10;

    private final int origin;
    private byte[] text = {};
    /** Where each hole starts and ends. */
    private int[] edges = new int[16];

    private long[] numbers = {};
    private int holes;

    /** Starts at the value under the cursor, which the caller then walks. */
    public Stencil(JsonCursor json) {
        origin = position(json);
    }

    /** Reads the number under the cursor, and leaves a hole in its place. */
    public long hole(JsonCursor json) throws IOException {
        edges = 2 * holes < edges.length ? edges : Arrays.copyOf(edges, 2 * edges.length);
        edges[2 * holes] = position(json) - origin;
        long number = json.number();
        edges[2 * holes++ + 1] = position(json) - origin;
        return number;
    }

    public int holes() {
        return holes;
    }

    /** Ends with the value, and returns its length; or 0 if it cannot serve as a stencil. */
    public int finish(JsonCursor json) {
        if (json instanceof ByteCursor fast && fast.position - origin <= LONGEST) {
            text = Arrays.copyOfRange(fast.bytes, origin, fast.position);
            numbers = new long[holes];
        }
        return text.length;
    }

    /** Passes the value under the cursor if it fits, and returns whether it does. */
    public boolean fill(JsonCursor json) {
        if (!(json instanceof ByteCursor cursor) || cursor.nearsDepthLimit()) {
            return false;
        }
        int start = cursor.position;
        int from = 0;
        int hole = 0;
        while (hole < holes
                && pass(cursor, from, edges[2 * hole])
                && Character.isDigit(cursor.bytes[cursor.position])) {
            numbers[hole] = cursor.number();
            from = edges[2 * hole++ + 1];
        }
        boolean fits = hole == holes && pass(cursor, from, text.length);
        cursor.position = fits ? cursor.position : start;
        return fits;
    }

    /** Returns what the value that last fitted has in a hole. */
    public long number(int hole) {
        return numbers[hole];
    }

    private boolean pass(ByteCursor cursor, int from, int to) {
        int start = cursor.position;
        cursor.position += to - from;
        return cursor.position < cursor.bytes.length
                && Arrays.equals(text, from, to, cursor.bytes, start, cursor.position);
    }

    private static int position(JsonCursor json) {
        return json instanceof ByteCursor fast ? fast.position : 0;
    }
}
