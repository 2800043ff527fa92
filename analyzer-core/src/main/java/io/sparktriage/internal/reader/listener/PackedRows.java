package io.sparktriage.internal.reader.listener;

import java.util.Arrays;

/**
 * Rows of numbers, kept by column in blocks. Within a block each column stores only the distance from its least value,
 * in as many bits as its range needs, so a column of zeros costs nothing.
 */
final class PackedRows {
    private static final int BLOCK_SHIFT = 9;
    private static final int BLOCK_ROWS = 1 << BLOCK_SHIFT;
    private static final int WIDTH_BITS = 8;

    private final int columns;
    /** The last rows, not yet packed, one after another. */
    private final long[] open;
    /** Each starts with two words a column: its least value, then its first word's index and its width in bits. */
    private long[][] blocks = new long[8][];

    private int size;

    PackedRows(int columns) {
        this.columns = columns;
        open = new long[columns * BLOCK_ROWS];
    }

    /** Appends a row and returns its number. */
    int add(long[] row) {
        int slot = size & (BLOCK_ROWS - 1);
        System.arraycopy(row, 0, open, slot * columns, columns);
        if (slot == BLOCK_ROWS - 1) {
            blocks = (size >> BLOCK_SHIFT) + 1 < blocks.length ? blocks : Arrays.copyOf(blocks, 2 * blocks.length);
            blocks[size >> BLOCK_SHIFT] = pack();
        }
        return size++;
    }

    long get(int column, int row) {
        int slot = row & (BLOCK_ROWS - 1);
        long[] block = blocks[row >> BLOCK_SHIFT];
        if (block == null) {
            return open[slot * columns + column];
        }
        int layout = (int) block[2 * column + 1];
        int width = layout & ((1 << WIDTH_BITS) - 1);
        if (width == 0) {
            return block[2 * column];
        }
        int word = (layout >>> WIDTH_BITS) + ((slot * width) >> 6);
        int shift = slot * width & 63;
        long bits = block[word] >>> shift;
        if (shift + width > Long.SIZE) {
            bits |= block[word + 1] << (Long.SIZE - shift);
        }
        return block[2 * column] + (bits & (-1L >>> (Long.SIZE - width)));
    }

    private long[] pack() {
        long[] header = new long[2 * columns];
        int words = header.length;
        for (int column = 0; column < columns; column++) {
            words += measure(column, header, words) * BLOCK_ROWS / Long.SIZE;
        }
        long[] block = Arrays.copyOf(header, words);
        for (int column = 0; column < columns; column++) {
            pack(column, block);
        }
        return block;
    }

    private int measure(int column, long[] header, int firstWord) {
        long least = Long.MAX_VALUE;
        long greatest = Long.MIN_VALUE;
        for (int index = column; index < open.length; index += columns) {
            least = Math.min(least, open[index]);
            greatest = Math.max(greatest, open[index]);
        }
        int width = Long.SIZE - Long.numberOfLeadingZeros(greatest - least);
        header[2 * column] = least;
        header[2 * column + 1] = ((long) firstWord << WIDTH_BITS) | width;
        return width;
    }

    private void pack(int column, long[] block) {
        int layout = (int) block[2 * column + 1];
        int width = layout & ((1 << WIDTH_BITS) - 1);
        for (int slot = 0; width > 0 && slot < BLOCK_ROWS; slot++) {
            long bits = open[slot * columns + column] - block[2 * column];
            int word = (layout >>> WIDTH_BITS) + ((slot * width) >> 6);
            int shift = slot * width & 63;
            block[word] |= bits << shift;
            if (shift + width > Long.SIZE) {
                block[word + 1] |= bits >>> (Long.SIZE - shift);
            }
        }
    }
}
