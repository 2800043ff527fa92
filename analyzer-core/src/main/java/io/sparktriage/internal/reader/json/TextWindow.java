package io.sparktriage.internal.reader.json;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.util.Arrays;

/** The stretch of a part's text that is in memory. */
public final class TextWindow {
    /** Room after the text, so that a scan may load whole words and will meet a line feed. */
    public static final int PADDING = 128;

    /** A scan makes a window for each log, and most logs are small. */
    private static final int FIRST_SIZE = 32 << 10;

    private static final int USUAL_SIZE = 256 << 10;
    private static final int LARGEST_SIZE = 4 << 20;

    byte[] bytes = new byte[FIRST_SIZE + PADDING];
    public int position;
    int limit;
    /** The number of the line at {@link #position}, from 1. */
    public long line;

    private InputStream text = InputStream.nullInputStream();
    private boolean ended;
    /** The offset in the part of the first of {@link #bytes}. */
    private long base;
    /** Just past the last line feed, or where the search for one has stopped. */
    private int wholeLines;

    public void open(InputStream part) {
        text = part;
        ended = false;
        base = 0;
        position = 0;
        limit = 0;
        wholeLines = 0;
        line = 1;
    }

    public long offset() {
        return base + position;
    }

    /** Returns the byte that lies some way ahead, or -1 past the end of the part. */
    public int peek(int ahead) throws IOException {
        while (position + ahead >= limit) {
            if (!fill()) {
                return -1;
            }
        }
        return bytes[position + ahead] & 0xFF;
    }

    public boolean startsWith(String ascii) throws IOException {
        for (int index = 0; index < ascii.length(); index++) {
            if (peek(index) != ascii.charAt(index)) {
                return false;
            }
        }
        return true;
    }

    /** Returns whether some bytes are next, and already in memory. */
    public boolean holds(byte[] start) {
        int end = position + start.length;
        return end <= limit
                && bytes[end - 1] == start[start.length - 1]
                && Arrays.equals(bytes, position, end, start, 0, start.length);
    }

    /** Passes the white space that is next and in memory, and returns the last of it. */
    public byte passBlanks() {
        int at = position;
        for (; at < limit && (bytes[at] == '\n' || bytes[at] == ' ' || bytes[at] == '\t' || bytes[at] == '\r'); at++) {
            line += bytes[at] == '\n' ? 1 : 0;
        }
        position = at;
        return bytes[at - 1];
    }

    /** Passes one byte, and then those in memory up to a line feed, a quote or an opening brace. */
    public void passWords() {
        int at = position + 1;
        while (bytes[at] != '\n' && bytes[at] != '"' && bytes[at] != '{') {
            at++;
        }
        position = at;
    }

    /** Brings the rest of the current line into memory, unless it is very long. Returns whether it read anything. */
    boolean loadLine() throws IOException {
        int before = limit - position;
        for (int searched = 0; position >= wholeLines && !findLastLine(position + searched); ) {
            searched = limit - position;
            if (!loadMore()) {
                wholeLines = limit;
                break;
            }
        }
        return limit - position > before;
    }

    private boolean findLastLine(int from) {
        int end = limit;
        while (end - 8 >= from && EightBytes.below(EightBytes.word(bytes, end - 8), ' ') == 0) {
            end -= 8;
        }
        while (end > from && bytes[end - 1] != '\n') {
            end--;
        }
        wholeLines = end > from ? end : wholeLines;
        return end > from;
    }

    /** Reads on, unless the line at the position is very long, and returns whether there was more. */
    boolean loadMore() throws IOException {
        return limit - position < LARGEST_SIZE && fill();
    }

    private boolean fill() throws IOException {
        if (Thread.currentThread().isInterrupted()) {
            throw new InterruptedIOException("Interrupted while reading the event log");
        }
        if (ended) {
            return false;
        }
        if (position > 0) {
            System.arraycopy(bytes, position, bytes, 0, limit - position);
        }
        base += position;
        limit -= position;
        wholeLines -= Math.min(position, wholeLines);
        position = 0;
        int size = bytes.length - PADDING;
        if ((limit > size / 2 && size < LARGEST_SIZE) || (base > size && size < USUAL_SIZE)) {
            size *= 2;
            bytes = Arrays.copyOf(bytes, size + PADDING);
        }
        int count = text.read(bytes, limit, size - limit);
        ended = count < 0;
        limit += Math.max(0, count);
        bytes[limit] = '\n';
        return !ended;
    }
}
