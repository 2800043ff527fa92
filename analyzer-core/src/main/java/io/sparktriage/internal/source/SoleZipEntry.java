package io.sparktriage.internal.source;

import io.sparktriage.internal.source.codec.BulkStream;
import io.sparktriage.internal.source.codec.ByteWindow;
import io.sparktriage.internal.source.codec.Format;
import io.sparktriage.internal.source.layout.Reopenable;
import io.sparktriage.source.LogSource;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.function.Consumer;
import java.util.zip.CRC32;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/**
 * The one deflated file that fills a zip. It can be read as it is unpacked, and without the archive library, whose start takes as
 * long as inflating tens of megabytes.
 */
final class SoleZipEntry {
    private static final int HEADER_MARK = 0x04034b50;
    private static final int HEADER_LENGTH = 30;
    private static final int LONGEST_DESCRIPTOR = 24;
    private static final int INDEX_MARK = 0x02014b50;
    private static final int INDEX_LENGTH = 46;
    private static final int END_MARK = 0x06054b50;
    private static final int END_LENGTH = 22;
    private static final int LONGEST_TAIL = 1024;
    private static final int BUFFER_LENGTH = 32 << 10;

    /** As {@code archive!/path}. */
    final String name;

    private final String zipName;
    private final int start;
    private final long checksum;

    private SoleZipEntry(String zipName, String path, int start, long checksum) {
        this.name = ArchiveReader.entryName(zipName, path);
        this.zipName = zipName;
        this.start = start;
        this.checksum = checksum;
    }

    /** Takes a zip and its unread bytes. Returns null for any other zip, and if its end cannot be looked at, as in a pipe. */
    static @Nullable SoleZipEntry of(LogSource zip, ByteWindow bytes) {
        try {
            long size = zip instanceof Reopenable ? zip.size().orElse(0) : 0;
            if (size < HEADER_LENGTH + INDEX_LENGTH + END_LENGTH || !bytes.has(HEADER_LENGTH)) {
                return null;
            }
            try (InputStream again = zip.open()) {
                again.skipNBytes(Math.max(0, size - LONGEST_TAIL));
                return of(zip.name(), size, fields(bytes.peekAll()), fields(again.readNBytes(LONGEST_TAIL)));
            }
        } catch (IOException | IndexOutOfBoundsException toldByTheArchiveReader) {
            return null;
        }
    }

    /** The offsets are those of the local header, the central directory header and the end record in PKWARE's APPNOTE. */
    private static @Nullable SoleZipEntry of(String zipName, long size, ByteBuffer header, ByteBuffer tail) {
        int end = tail.limit() - END_LENGTH;
        int index = end - tail.getInt(end + 12);
        long indexStart = size - tail.limit() + index;
        int start = HEADER_LENGTH + header.getChar(26) + header.getChar(28);
        long unused = indexStart - start - Integer.toUnsignedLong(tail.getInt(index + 20));
        boolean sole = tail.getInt(end) == END_MARK
                && tail.getChar(end + 10) == 1
                && tail.getInt(index) == INDEX_MARK
                && header.getInt(0) == HEADER_MARK
                && unused >= 0
                && unused <= LONGEST_DESCRIPTOR;
        boolean encrypted = (header.getChar(6) & 1) != 0;
        if (!sole || encrypted || header.getChar(8) != ZipEntry.DEFLATED) {
            return null;
        }
        String path = StandardCharsets.UTF_8
                .decode(tail.slice(index + INDEX_LENGTH, tail.getChar(index + 28)))
                .toString();
        return ArchiveReader.isLitter(path) || path.endsWith("/")
                ? null
                : new SoleZipEntry(zipName, path, start, Integer.toUnsignedLong(tail.getInt(index + 16)));
    }

    private static ByteBuffer fields(byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    /** Returns the file's bytes, which end quietly at a fault. Closing them leaves the zip's open. */
    InputStream open(ByteWindow zip, Consumer<String> losses) throws IOException {
        zip.skipNBytes(start);
        return new Inflated(zip, losses);
    }

    private final class Inflated extends BulkStream {
        private final Inflater inflater = new Inflater(true);
        private final CRC32 actual = new CRC32();
        private final ByteWindow zip;
        private final InputStream inflating;
        private final Consumer<String> losses;
        private boolean ended;

        Inflated(ByteWindow zip, Consumer<String> losses) {
            this.zip = zip;
            this.losses = losses;
            inflating = new InflaterInputStream(zip, inflater, BUFFER_LENGTH);
        }

        @Override
        protected int readSome(byte[] target, int offset, int length) throws IOException {
            if (ended) {
                return -1;
            }
            long before = inflater.getBytesWritten();
            try {
                int count = inflating.read(target, offset, length);
                ended = count < 0;
                actual.update(target, offset, Math.max(0, count));
                if (ended && actual.getValue() != checksum) {
                    losses.accept(name + ArchiveReader.WRONG_CHECKSUM);
                }
                return count;
            } catch (ZipException | EOFException fault) {
                zip.rethrowFailure();
                ended = true;
                losses.accept(
                        ArchiveReader.brokenOff(zipName, Format.ZIP, "is damaged", start + inflater.getBytesRead()));
                int count = (int) (inflater.getBytesWritten() - before);
                return count > 0 ? count : -1;
            }
        }

        @Override
        public void close() {
            inflater.end();
        }
    }
}
