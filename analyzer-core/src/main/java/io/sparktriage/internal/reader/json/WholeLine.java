package io.sparktriage.internal.reader.json;

import static io.sparktriage.internal.reader.json.Words.EACH_BYTE;
import static io.sparktriage.internal.reader.json.Words.HIGH_BITS;
import static io.sparktriage.internal.reader.json.Words.word;

import java.io.IOException;
import java.nio.charset.StandardCharsets;

/** Takes a line from the window without reading its JSON. */
public final class WholeLine {
    private WholeLine() {}

    /** Loads the line at the window's position and returns its length; or 0 if it is very long, or has a control character. */
    public static int length(TextWindow window) throws IOException {
        int length = nextControl(window.bytes, window.position) - window.position;
        while (window.position + length == window.limit) {
            if (!window.loadMore()) {
                return 0;
            }
            length = nextControl(window.bytes, window.position + length) - window.position;
        }
        return window.bytes[window.position + length] == '\n' ? length : 0;
    }

    /** Returns the last so many bytes of a line that has been loaded. */
    public static String end(TextWindow window, int length, int count) {
        return new String(window.bytes, window.position + length - count, count, StandardCharsets.ISO_8859_1);
    }

    private static int nextControl(byte[] bytes, int from) {
        int at = from;
        while (true) {
            at = passPlainWords(bytes, at);
            for (int end = at + 32; at < end; at++) {
                if (bytes[at] >= 0 && bytes[at] < ' ') {
                    return at;
                }
            }
        }
    }

    /** Stops at 32 bytes that have a control character; or maybe one that is not ASCII, which it would cost more to pass. */
    private static int passPlainWords(byte[] bytes, int from) {
        for (int at = from; ; at += 32) {
            long first = word(bytes, at) - ' ' * EACH_BYTE;
            long second = word(bytes, at + 8) - ' ' * EACH_BYTE;
            long third = word(bytes, at + 16) - ' ' * EACH_BYTE;
            long fourth = word(bytes, at + 24) - ' ' * EACH_BYTE;
            if (((first | second | third | fourth) & HIGH_BITS) != 0) {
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
