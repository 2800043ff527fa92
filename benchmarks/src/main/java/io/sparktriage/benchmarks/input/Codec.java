package io.sparktriage.benchmarks.input;

import com.github.luben.zstd.ZstdOutputStreamNoFinalizer;
import com.ning.compress.lzf.LZFOutputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.zip.GZIPOutputStream;
import net.jpountz.lz4.LZ4BlockOutputStream;
import org.xerial.snappy.SnappyOutputStream;

/** The ways an event log is stored, each with Spark's default parameters. */
public enum Codec {
    NONE,
    ZSTD,
    LZ4,
    SNAPPY,
    LZF,
    GZIP;

    private static final int BLOCK_BYTES = 32 << 10;

    public OutputStream compress(OutputStream stored) throws IOException {
        OutputStream compressing = switch (this) {
            case NONE -> stored;
            case ZSTD -> new ZstdOutputStreamNoFinalizer(stored, 1).setCloseFrameOnFlush(true);
            case LZ4 -> new LZ4BlockOutputStream(stored, BLOCK_BYTES);
            case SNAPPY -> new SnappyOutputStream(stored, BLOCK_BYTES);
            case LZF -> new LZFOutputStream(stored).setFinishBlockOnFlush(true);
            case GZIP -> new GZIPOutputStream(stored, BLOCK_BYTES);
        };
        return new BufferedOutputStream(compressing, BLOCK_BYTES);
    }
}
