package io.sparktriage.internal.reader.json;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Tells a record that no JSON parser would take, without the parser, the buffers and the exception that it costs to ask
 * one. It allows all that {@link JacksonCursor} does, and some more.
 */
public final class Garbled {
    private static final int DEEPEST = Long.SIZE - 1;

    private static final List<byte[]> LITERALS = Stream.of("false", "true", "null", "NaN", "Infinity", "INF")
            .map(literal -> literal.getBytes(StandardCharsets.US_ASCII))
            .toList();

    private enum Next {
        KEY,
        COLON,
        VALUE,
        COMMA
    }

    private Garbled() {}

    /** Passes the line that starts at the window's position if the text in memory proves that no event starts in it. */
    public static boolean passLine(TextWindow window) {
        byte[] bytes = window.bytes;
        int start = window.position;
        if (start == 0 || bytes[start - 1] != '\n') {
            return false;
        }
        boolean named = false;
        int end = start;
        for (byte next = bytes[end]; next != '\n'; next = bytes[++end]) {
            if (next == 'E' && bytes[end - 1] == '"' && bytes[end + 1] == 'v') {
                if (end > start + 2) {
                    return false;
                }
                named = true;
            }
        }
        // A record that is not compact goes on until a line starts with a brace.
        boolean over = end + 1 < window.limit && (bytes[start + 1] == '"' || bytes[end + 1] == '{');
        if (!over || (named && !isAt(window))) {
            return false;
        }
        window.position = end;
        return true;
    }

    /** Returns true only if the text in memory proves the record at the window's position to be garbled. */
    public static boolean isAt(TextWindow window) {
        byte[] bytes = window.bytes;
        boolean oneLine = bytes[window.position + 1] == '"';
        // A bit for each open container, set for an object.
        long objects = 1;
        int depth = 1;
        Next next = Next.KEY;
        for (int at = window.position + 1; at < window.limit && depth > 0 && depth < DEEPEST; at++) {
            byte token = bytes[at];
            boolean inObject = (objects & 1) != 0;
            boolean fits;
            switch (token) {
                case ' ', '\t', '\r' -> fits = true;
                case '\n' -> fits = !oneLine;
                case ':' -> {
                    fits = next == Next.COLON;
                    next = Next.VALUE;
                }
                case ',' -> {
                    fits = next == Next.COMMA;
                    next = inObject ? Next.KEY : Next.VALUE;
                }
                case '{', '[' -> {
                    fits = next == Next.VALUE;
                    objects = objects << 1 | (token == '{' ? 1 : 0);
                    depth++;
                    next = token == '{' ? Next.KEY : Next.VALUE;
                }
                case '}', ']' -> {
                    fits = inObject == (token == '}')
                            && (next == Next.COMMA || next == (inObject ? Next.KEY : Next.VALUE));
                    objects >>>= 1;
                    depth--;
                    next = Next.COMMA;
                }
                case '"' -> {
                    at = endOfString(bytes, at + 1, window.limit);
                    fits = (next == Next.KEY || next == Next.VALUE) && (at >= window.limit || bytes[at] == '"');
                    next = next == Next.KEY ? Next.COLON : Next.COMMA;
                }
                default -> {
                    int start = at;
                    while (at + 1 < window.limit && isInWord(bytes[at + 1])) {
                        at++;
                    }
                    fits = next == Next.VALUE && (at + 1 == window.limit || isValue(bytes, start, at + 1));
                    next = Next.COMMA;
                }
            }
            if (!fits) {
                return true;
            }
        }
        return false;
    }

    /** Returns the index of the closing quote, a line feed or a bad escape, or else one at or past the limit. */
    private static int endOfString(byte[] bytes, int from, int limit) {
        int at = from;
        for (byte next = bytes[at]; at < limit && next != '"' && next != '\n'; next = bytes[++at]) {
            if (next == '\\' && bytes[at + 1] != '\n') {
                if (bytes[at + 1] == 'u' && at + 6 <= limit && !isHex(bytes, at + 2)) {
                    return at;
                }
                at++;
            }
        }
        return at;
    }

    private static boolean isHex(byte[] bytes, int from) {
        int at = from;
        while (at < from + 4 && Character.digit(bytes[at], 16) >= 0) {
            at++;
        }
        return at == from + 4;
    }

    /** Returns whether a word is a number or a literal. */
    private static boolean isValue(byte[] bytes, int from, int to) {
        int start = bytes[from] == '-' || bytes[from] == '+' ? from + 1 : from;
        int end = endOfDigits(bytes, start);
        if (end == start) {
            for (int index = 0; index < LITERALS.size(); index++) {
                byte[] literal = LITERALS.get(index);
                if (literal[0] == bytes[start] && Arrays.equals(bytes, start, to, literal, 0, literal.length)) {
                    return start == from || literal[0] == 'I';
                }
            }
            return false;
        }
        if (bytes[from] == '+' || (bytes[start] == '0' && end > start + 1)) {
            return false;
        }
        end = bytes[end] == '.' ? endOfDigits(bytes, end + 1) : end;
        if ((bytes[end] | 0x20) == 'e' && bytes[end - 1] != '.') {
            end = endOfDigits(bytes, bytes[end + 1] == '-' || bytes[end + 1] == '+' ? end + 2 : end + 1);
        }
        return end == to && Character.isDigit(bytes[end - 1]);
    }

    private static int endOfDigits(byte[] bytes, int from) {
        int at = from;
        while (bytes[at] >= '0' && bytes[at] <= '9') {
            at++;
        }
        return at;
    }

    private static boolean isInWord(byte next) {
        int letter = next | 0x20;
        return (letter >= 'a' && letter <= 'z')
                || (next >= '0' && next <= '9')
                || next == '.'
                || next == '+'
                || next == '-';
    }
}
