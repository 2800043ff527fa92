package io.sparktriage.gc.internal.parse;

import io.sparktriage.gc.internal.log.Area;
import io.sparktriage.gc.internal.log.PauseRow;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** A position in one line's bytes, with readers for the numbers that GC logs hold. A failed read does not move it. */
final class Cursor {
    private static final int MOST_DIGITS = 18;

    private byte[] bytes = new byte[0];
    int start;
    int end;
    int position;

    /** The result of the last successful {@link #change()}. */
    long before;

    long after;
    long capacity;

    void reset(byte[] line, int from, int to) {
        bytes = line;
        start = from;
        end = to;
        position = from;
    }

    /** Returns the byte at an index, or 0 outside the line. */
    int at(int index) {
        return index >= start && index < end ? bytes[index] : 0;
    }

    int peek() {
        return position < end ? bytes[position] : 0;
    }

    boolean atEnd() {
        return position >= end;
    }

    boolean isDigitAt(int index) {
        int value = at(index);
        return value >= '0' && value <= '9';
    }

    boolean isLetterAt(int index) {
        int lowerCase = at(index) | 0x20;
        return lowerCase >= 'a' && lowerCase <= 'z';
    }

    boolean hasAt(int index, String text) {
        int length = text.length();
        if (index < start || index + length > end) {
            return false;
        }
        for (int offset = 0; offset < length; offset++) {
            if (bytes[index + offset] != text.charAt(offset)) {
                return false;
            }
        }
        return true;
    }

    boolean sees(String text) {
        return hasAt(position, text);
    }

    boolean seesAny(String[] texts) {
        for (String text : texts) {
            if (sees(text)) {
                return true;
            }
        }
        return false;
    }

    boolean accept(String text) {
        boolean found = sees(text);
        if (found) {
            position += text.length();
        }
        return found;
    }

    boolean accept(char character) {
        boolean found = position < end && bytes[position] == character;
        position += found ? 1 : 0;
        return found;
    }

    /** Returns the index of the bracket that closes a word here, which may be padded with spaces; or -1 if none does nearby. */
    int closingBracket(int longest) {
        byte[] line = bytes;
        int index = position + 1;
        int limit = Math.min(end, index + longest);
        while (index < limit && line[index] > ' ' && line[index] != ']' && line[index] != '[') {
            index++;
        }
        while (index < limit && line[index] == ' ') {
            index++;
        }
        return at(index) == ']' ? index : -1;
    }

    /** Returns the index of the next such byte from {@code from} on, or -1. */
    int find(char wanted, int from) {
        for (int index = from; index < end; index++) {
            if (bytes[index] == wanted) {
                return index;
            }
        }
        return -1;
    }

    /** Returns the index of the next occurrence of the text, or -1. */
    int find(String text) {
        int index = find(text.charAt(0), position);
        while (index >= 0 && !hasAt(index, text)) {
            index = find(text.charAt(0), index + 1);
        }
        return index;
    }

    /** Moves past the next occurrence of the text, if there is one. */
    boolean skipPast(String text) {
        int index = find(text);
        if (index >= 0) {
            position = index + text.length();
        }
        return index >= 0;
    }

    /** Skips spaces, control bytes and all that is not ASCII: byte-order marks, a web page's no-break spaces. */
    void skipBlanks() {
        byte[] line = bytes;
        int index = position;
        while (index < end && line[index] <= ' ') {
            index++;
        }
        position = index;
    }

    /** Returns the index of the parenthesis that closes the one here, or -1 if none does nearby. */
    int closingParenthesis() {
        int depth = 0;
        for (int index = position; index < Math.min(end, position + 80); index++) {
            if (bytes[index] == '(') {
                depth++;
            } else if (bytes[index] == ')' && --depth == 0) {
                return index;
            }
        }
        return -1;
    }

    String text(int from, int to) {
        return new String(bytes, from, to - from, StandardCharsets.ISO_8859_1);
    }

    /** Reads a whole number, or returns -1. */
    long integer() {
        int index = position;
        long value = 0;
        byte[] line = bytes;
        for (; index < end && line[index] >= '0' && line[index] <= '9'; index++) {
            value = value * 10 + (line[index] - '0');
        }
        if (index == position || index - position > MOST_DIGITS) {
            return -1;
        }
        position = index;
        return value;
    }

    /** Reads a number with a decimal point or comma, or returns NaN. */
    double decimal() {
        long whole = integer();
        if (whole < 0) {
            return Double.NaN;
        }
        double digits = (double) whole;
        double scale = 1;
        if ((peek() == '.' || peek() == ',') && isDigitAt(position + 1)) {
            for (position++; isDigitAt(position); position++) {
                if (scale < 1e12) {
                    digits = digits * 10 + (bytes[position] - '0');
                    scale *= 10;
                }
            }
        }
        return digits / scale;
    }

    /** Reads a size such as {@code 24.0M} or {@code 369 K} as bytes, or returns {@link PauseRow#UNKNOWN}. */
    long size() {
        int from = position;
        double amount = decimal();
        accept(' ');
        int unit = "BKMGT".indexOf(peek());
        if (Double.isNaN(amount) || unit < 0) {
            position = from;
            return PauseRow.UNKNOWN;
        }
        position++;
        return (long) Math.min(0x1p50, amount * (double) (1L << (10 * unit)));
    }

    /** Reads a size in parentheses. A percentage there, as ZGC prints, is skipped. */
    long capacity() {
        int close = peek() == '(' && isDigitAt(position + 1) ? closingParenthesis() : -1;
        if (close < 0) {
            return PauseRow.UNKNOWN;
        }
        position++;
        long size = size();
        position = close + 1;
        return size;
    }

    /** Reads {@code 762K->107K(1418K)}; either side may or may not have a capacity. */
    boolean change() {
        int from = position;
        before = size();
        if (before != PauseRow.UNKNOWN) {
            capacity();
            after = accept("->") ? size() : PauseRow.UNKNOWN;
            if (after != PauseRow.UNKNOWN) {
                capacity = capacity();
                return true;
            }
        }
        position = from;
        return false;
    }

    /** Reads a {@link #change()}, after any blanks, into an area of the row. */
    boolean change(PauseRow row, Area area) {
        skipBlanks();
        boolean found = change();
        if (found) {
            row.set(area, before, after, capacity);
        }
        return found;
    }

    /** Copies the bytes from an index up to the position, and returns how many they are. */
    int copyFrom(int from, byte[] target) {
        System.arraycopy(bytes, from, target, 0, position - from);
        return position - from;
    }

    /** Passes the first bytes of an array, if they are next. */
    boolean accept(byte[] text, int length) {
        boolean next = position + length <= end && Arrays.equals(bytes, position, position + length, text, 0, length);
        position += next ? length : 0;
        return next;
    }
}
