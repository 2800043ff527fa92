package io.sparktriage.internal.reader.json;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Walks one JSON value. Each reading method consumes the value under the cursor whole, and gives a neutral result if that
 * has another type, because vendors reuse field names.
 */
public interface JsonCursor {
    /** Makes something of one whole value. */
    interface Decoder {
        void read(JsonCursor json) throws IOException;
    }

    /** The most bytes that are kept of one string. */
    int LONGEST_STRING = 1 << 20;

    /** Enters an object and returns its first field's name; null if there is none. */
    @Nullable
    String firstField() throws IOException;

    /** Returns the next field's name, or leaves the object and returns null. */
    @Nullable
    String nextField() throws IOException;

    /** Enters an array and returns whether it has an element. */
    boolean firstElement() throws IOException;

    /** Returns whether another element follows, and leaves the array if not. */
    boolean nextElement() throws IOException;

    /** Reads a number, or a string that holds one, without its fraction; else 0. */
    long number() throws IOException;

    boolean flag() throws IOException;

    /** Reads a string; else empty. */
    String text() throws IOException;

    /** As {@link #text}, for a string that recurs. */
    String symbol() throws IOException;

    void skip() throws IOException;

    /** As {@link #skip}, for what is likely a long array of objects that have no array in them. */
    void skipFlatArray() throws IOException;

    default int integer() throws IOException {
        return integer(number());
    }

    default long amount() throws IOException {
        return amount(number());
    }

    default long time() throws IOException {
        return time(number());
    }

    /** Takes a number as an id or a count. */
    static int integer(long number) {
        return number < 0 ? -1 : (int) Math.min(number, Integer.MAX_VALUE);
    }

    /** Takes a number as a size or a duration, within a range in which sums of them are safe. */
    static long amount(long number) {
        return number < 0 ? 0 : Math.min(number, 1L << 50);
    }

    /** Takes a number as milliseconds since the epoch; 0 for a time that no clock shows. */
    static long time(long number) {
        return number > 0 && number < 1L << 43 ? number : 0;
    }

    /** Returns the whole part of a number in text, or 0. */
    static long parseNumber(String text) {
        if (text.isEmpty() || text.length() > 32 || !(Character.isDigit(text.charAt(0)) || text.charAt(0) == '-')) {
            return 0;
        }
        try {
            int point = text.indexOf('.');
            return text.indexOf('e') >= 0 || text.indexOf('E') >= 0
                    ? (long) Double.parseDouble(text)
                    : Long.parseLong(point < 0 ? text : text.substring(0, point));
        } catch (NumberFormatException notANumber) {
            return 0;
        }
    }
}
