package io.sparktriage.internal.reader.json;

import static io.sparktriage.internal.reader.json.Words.HIGH_BITS;
import static io.sparktriage.internal.reader.json.Words.SPACE;
import static io.sparktriage.internal.reader.json.Words.word;

import java.io.IOException;

/** Takes a line from the window without reading its JSON. */
public final class WholeLine {
    private static final long EACH_PAIR = 0x0001000100010001L;
    private static final long QUOTE_E = ('"' | 'E' << 8) * EACH_PAIR;
    private static final long E_V = ('E' | 'v' << 8) * EACH_PAIR;

    private WholeLine() {}

    /**
     * Loads the line at the window's position and returns its length; or 0 if it is very long, does not end like a record, or
     * may have been cut and joined to another event.
     */
    public static int length(TextWindow window) throws IOException {
        int length = nextStop(window.bytes, window.position + "{\"E".length()) - window.position;
        while (window.position + length == window.limit) {
            if (!window.loadMore()) {
                return 0;
            }
            length = nextStop(window.bytes, window.position + length) - window.position;
        }
        byte[] bytes = window.bytes;
        int end = window.position + length;
        return bytes[end] == '\n' && bytes[end - 1] == '}' && bytes[end - 2] == '}' ? length : 0;
    }

    /** Returns the index of the next control character, or E two bytes after a brace, as at an event's start. */
    private static int nextStop(byte[] bytes, int from) {
        int at = from;
        while (true) {
            at = passPlainWords(bytes, at, SPACE, QUOTE_E, E_V, EACH_PAIR);
            for (int end = at + 32; at < end; at++) {
                if ((bytes[at] >= 0 && bytes[at] < ' ') || (bytes[at] == 'E' && bytes[at - 2] == '{')) {
                    return at;
                }
            }
        }
    }

    /**
     * Stops at 32 bytes that may hold either. Wherever {@code "Ev} starts, one of its two pairs lies at an even place. The
     * constants are passed in, since the quick compiler keeps only variables in registers.
     */
    private static int passPlainWords(byte[] bytes, int from, long space, long quoteE, long eV, long ones) {
        for (int at = from; ; at += 32) {
            long first = word(bytes, at);
            long second = word(bytes, at + 8);
            long third = word(bytes, at + 16);
            long fourth = word(bytes, at + 24);
            long controls = (first - space) | (second - space) | (third - space) | (fourth - space);
            long starts = ((first ^ quoteE) - ones)
                    | ((first ^ eV) - ones)
                    | ((second ^ quoteE) - ones)
                    | ((second ^ eV) - ones)
                    | ((third ^ quoteE) - ones)
                    | ((third ^ eV) - ones)
                    | ((fourth ^ quoteE) - ones)
                    | ((fourth ^ eV) - ones);
            if (((controls & HIGH_BITS) | (starts & (EACH_PAIR << 15))) != 0) {
                return at;
            }
        }
    }

    /** Copies so many bytes, and the line feed after them, and passes those bytes. */
    public static void move(TextWindow window, int length, byte[] target, int start) {
        System.arraycopy(window.bytes, window.position, target, start, length + 1);
        window.position += length;
    }
}
