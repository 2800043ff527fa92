package io.sparktriage.internal.reader.eventlog;

import io.sparktriage.internal.source.LogText;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import org.jspecify.annotations.Nullable;

/**
 * Parses a part on a second thread while the caller's thread reads and decompresses it. That way round, the source is
 * only ever touched by the caller, and the second thread never blocks on input, so it can always be stopped.
 */
final class Pipeline implements LogText.PartReader {
    private static final int CHUNKS = 8;
    private static final int CHUNK_BYTES = 256 << 10;

    private final LogText.PartReader parser;
    private final byte[][] chunks = new byte[CHUNKS][0];
    private final int[] lengths = new int[CHUNKS];

    Pipeline(LogText.PartReader parser) {
        this.parser = parser;
    }

    @Override
    public void read(String partName, InputStream text) throws IOException {
        Pipe pipe = new Pipe(partName);
        Thread thread = new Thread(pipe, "spark-triage-parser");
        thread.setDaemon(true);
        thread.start();
        boolean whole = false;
        try {
            pipe.fillFrom(text);
            whole = true;
        } finally {
            if (!whole) {
                thread.interrupt();
            }
            join(thread);
        }
        pipe.rethrow();
    }

    /** Waits for the thread to end, passing on an interruption. */
    private static void join(Thread thread) {
        boolean interrupted = false;
        while (thread.isAlive()) {
            try {
                thread.join();
            } catch (InterruptedException e) {
                interrupted = true;
                thread.interrupt();
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    /** One part's chunks on their way, as the stream that the second thread reads. */
    private final class Pipe extends InputStream implements Runnable {
        private final String partName;
        private long written;
        private long consumed;
        private boolean textEnded;
        private boolean parserEnded;
        private @Nullable Throwable failure;
        /** Within the chunk that is being consumed. */
        private int offset;

        Pipe(String partName) {
            this.partName = partName;
        }

        void fillFrom(InputStream text) throws IOException {
            for (int slot = awaitFree(); slot >= 0; slot = awaitFree()) {
                if (chunks[slot].length == 0) {
                    chunks[slot] = new byte[CHUNK_BYTES];
                }
                lengths[slot] = text.readNBytes(chunks[slot], 0, CHUNK_BYTES);
                publish(lengths[slot]);
            }
        }

        @Override
        public void run() {
            Throwable thrown = null;
            try {
                parser.read(partName, this);
            } catch (IOException | RuntimeException | Error e) {
                thrown = e;
            }
            synchronized (this) {
                failure = thrown;
                parserEnded = true;
                notifyAll();
            }
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
        }

        @Override
        public int read(byte[] target, int start, int length) throws IOException {
            int slot = awaitWritten();
            if (slot < 0) {
                return -1;
            }
            int count = Math.min(length, lengths[slot] - offset);
            System.arraycopy(chunks[slot], offset, target, start, count);
            offset += count;
            if (offset == lengths[slot]) {
                offset = 0;
                release();
            }
            return count;
        }

        synchronized void rethrow() throws IOException {
            if (failure instanceof IOException e) {
                throw e;
            }
            if (failure instanceof RuntimeException e) {
                throw e;
            }
            if (failure instanceof Error e) {
                throw e;
            }
        }

        /** Returns the slot to fill next, or -1 if there is no more to do. */
        private synchronized int awaitFree() throws InterruptedIOException {
            checkInterruption();
            while (written - consumed == CHUNKS && !parserEnded) {
                await();
            }
            return textEnded || parserEnded ? -1 : (int) (written % CHUNKS);
        }

        private synchronized void publish(int length) {
            written += length > 0 ? 1 : 0;
            textEnded = length < CHUNK_BYTES;
            notifyAll();
        }

        /** Returns the slot to consume next, or -1 at the end. */
        private synchronized int awaitWritten() throws InterruptedIOException {
            while (consumed == written && !textEnded) {
                await();
            }
            return consumed == written ? -1 : (int) (consumed % CHUNKS);
        }

        private synchronized void release() {
            consumed++;
            // Waking the other thread costs as much as parsing some tasks, so it waits for half of the chunks.
            if (written - consumed <= CHUNKS / 2) {
                notifyAll();
            }
        }

        @SuppressWarnings("WaitNotInLoop") // Both callers loop.
        private synchronized void await() throws InterruptedIOException {
            try {
                wait();
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                checkInterruption();
            }
        }

        private void checkInterruption() throws InterruptedIOException {
            if (Thread.currentThread().isInterrupted()) {
                throw new InterruptedIOException("Interrupted while reading " + partName);
            }
        }
    }
}
