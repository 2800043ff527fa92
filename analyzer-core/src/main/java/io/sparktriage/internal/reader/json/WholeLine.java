package io.sparktriage.internal.reader.json;

import static io.sparktriage.internal.reader.json.Words.EACH_BYTE;
import static io.sparktriage.internal.reader.json.Words.HIGH_BITS;
import static io.sparktriage.internal.reader.json.Words.word;

import java.io.IOException;
import java.util.Arrays;

/** Takes a line from the window without reading its JSON. */
public final class WholeLine {
    private WholeLine() {}

    /**
     * Loads the line at the window's position and returns its length; or 0 if it is very long, does not end like a record, or
     * may have been cut and joined to another event.
     */
    public static int length(TextWindow window) throws IOException {
        int length = nextStop(window.bytes, window.position + 3) - window.position;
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
        for (int at = from; ; at++) {
            at = nextSuspect(bytes, at);
            if (bytes[at] >= 0 && (bytes[at] < ' ' || (bytes[at] == 'E' && bytes[at - 2] == '{'))) {
                return at;
            }
        }
    }

    /** Also stops at, and two bytes after, what is not ASCII, which it would cost more to pass. */
    private static int nextSuspect(byte[] bytes, int from) {
        long before = word(bytes, from - 2) << 48;
        // In one expression, since the quick compiler would call a method for each part.
        for (int at = from; ; at += 8) {
            long word = word(bytes, at);
            long eventStart = ((before >>> 48 | word << 16) ^ '{' * EACH_BYTE) | (word ^ 'E' * EACH_BYTE);
            long found = ((word - ' ' * EACH_BYTE) | (eventStart - EACH_BYTE)) & HIGH_BITS;
            if (found != 0) {
                return at + Words.firstMarked(found);
            }
            before = word;
        }
    }

    /** Copies so many bytes, and the line feed after them, and passes those bytes. */
    public static void move(TextWindow window, int length, byte[] target, int start) {
        System.arraycopy(window.bytes, window.position, target, start, length + 1);
        window.position += length;
    }
}
