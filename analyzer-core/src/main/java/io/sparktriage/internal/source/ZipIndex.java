package io.sparktriage.internal.source;

import io.sparktriage.internal.source.layout.Reopenable;
import io.sparktriage.source.LogSource;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/** The record at a zip's end, which counts its entries. */
final class ZipIndex {
    private static final int END_LENGTH = 22;
    /** The mark, two disk numbers, and the entries on this disk and in all. */
    private static final byte[] ONE_ENTRY = {'P', 'K', 5, 6, 0, 0, 0, 0, 1, 0, 1, 0};

    private ZipIndex() {}

    /** Returns false too if it cannot be told, as of a pipe, or of a zip that is cut short or ends in a comment. */
    static boolean listsOneEntry(LogSource zip) {
        try {
            long size = zip instanceof Reopenable ? zip.size().orElse(0) : 0;
            if (size <= END_LENGTH) {
                return false;
            }
            try (InputStream bytes = zip.open()) {
                bytes.skipNBytes(size - END_LENGTH);
                return Arrays.equals(bytes.readNBytes(ONE_ENTRY.length), ONE_ENTRY);
            }
        } catch (IOException toldByTheReading) {
            return false;
        }
    }
}
