package io.sparktriage.internal.source;

import io.sparktriage.internal.source.codec.Content;
import io.sparktriage.internal.source.codec.Format;
import io.sparktriage.internal.source.layout.FileName;
import io.sparktriage.internal.source.layout.IoFailures;
import io.sparktriage.internal.source.layout.StrayFiles;
import io.sparktriage.source.LogSource;
import io.sparktriage.source.ProgressListener;
import io.sparktriage.source.UnreadableLogException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One reading of a source as an event log. */
final class SourceText {
    private static final int FIRST_LOOK = 4 << 10;
    private static final int LONG_LOOK = 1 << 20;

    private final LogSource source;
    private final ReadContext reading;
    private final ProgressListener listener;
    private final LogText.PartReader reader;
    private final @Nullable OtherText other;
    private String place;
    private boolean anyText;

    SourceText(
            LogSource source,
            ReadContext reading,
            ProgressListener listener,
            LogText.PartReader reader,
            @Nullable OtherText other) {
        this.other = other;
        this.source = source;
        this.reading = reading;
        this.listener = listener;
        this.reader = reader;
        this.place = source.name();
    }

    void read() throws IOException {
        try (Spool spool = new Spool()) {
            List<LogSource> entries = source.parts();
            if (entries.isEmpty()) {
                readStream(spool);
            } else {
                LogChoice choice = new LogChoice(source.name(), reading.budget(), spool, reading);
                readChosen(choice, Folder.files(source.name(), entries, reading), "directory");
            }
        } catch (IOException | UncheckedIOException e) {
            throw ReadContext.failure(place, e);
        }
    }

    /** Reads the source only once, since it may be a pipe. */
    private void readStream(Spool spool) throws IOException {
        Part whole = new Part(source, 0);
        Progress progress = new Progress(listener);
        LogChoice choice;
        List<Part> files;
        try (Content content = peel(whole, progress.track(whole.openStored(reading.budget())))) {
            if (!content.format().isArchive()) {
                progress.start(PartOrder.of(source.name(), List.of(whole), reading.budget(), reading));
                handOver(whole, content);
                requireText("it is empty");
                return;
            }
            choice = new LogChoice(source.name(), reading.budget(), spool, reading);
            SoleZipEntry sole = content.format() == Format.ZIP && content.depth() == 0
                    ? SoleZipEntry.of(source, content.bytes())
                    : null;
            if (sole != null && mayBeWholeLog(FileName.of(sole.name))) {
                progress.start(List.of(whole));
                files = readSoleEntry(choice, sole.name, sole.open(content.bytes(), reading));
            } else {
                files = choice.unpack(source.name(), content);
            }
        }
        if (!anyText) {
            readChosen(choice, files, "archive");
        }
    }

    private static boolean mayBeWholeLog(FileName file) {
        return file.role() == FileName.Role.SINGLE && !StrayFiles.isNeverLog(file);
    }

    /** Reads a zip's file while it is unpacked. If that is an archive itself, returns its files, to be chosen among as usual. */
    private List<Part> readSoleEntry(LogChoice choice, String name, InputStream inflated) throws IOException {
        place = name;
        try (inflated) {
            reading.budget().countArchiveEntry();
            InputStream bytes = reading.budget().expanded(inflated, 1);
            Part entry = new Part(LogSource.of(name, bytes), 1);
            try (Content content = peel(entry, bytes)) {
                if (content.format().isArchive()) {
                    return choice.unpack(name, content);
                }
                if (!handOver(entry, content)) {
                    requireText("the log is empty");
                }
                return List.of();
            }
        }
    }

    private void readChosen(LogChoice choice, List<Part> files, String container) throws IOException {
        List<Part> parts = choice.choose(files);
        if (parts.isEmpty() && other != null) {
            FileTexts.forEachOf(files, reading, other);
            if (other.finish()) {
                return;
            }
        }
        readParts(parts, container);
    }

    private void readParts(List<Part> parts, String container) throws IOException {
        Progress progress = new Progress(listener);
        progress.start(parts);
        for (Part part : parts) {
            place = part.name();
            InputStream stored;
            try {
                stored = part.openStored(reading.budget());
            } catch (IOException e) {
                IoFailures.checkInterrupted();
                reading.accept(part.name() + " was skipped: " + IoFailures.describe(e) + ".");
                continue;
            }
            try (Content content = peel(part, progress.track(stored))) {
                if (content.format().isArchive()) {
                    reading.accept(part.name() + " was skipped: it is an archive, not a part of a log.");
                } else if (!handOver(part, content) && !part.equals(parts.get(parts.size() - 1))) {
                    reading.accept(part.name() + " is empty, though a later part follows it.");
                }
            }
        }
        requireText(parts.isEmpty() ? "the " + container + " holds no Spark event log" : "the log is empty");
    }

    private Content peel(Part part, InputStream stored) throws IOException {
        return Content.of(part.name(), stored, part.depth(), reading.budget(), reading);
    }

    private boolean handOver(Part part, Content content) throws IOException {
        if (!content.bytes().has(1)) {
            return false;
        }
        String name = ReadContext.printable(part.name());
        OtherText taker = anyText || part.fileName().role() != FileName.Role.SINGLE ? null : other;
        anyText = true;
        if (taker == null) {
            reader.read(name, content.bytes());
            return true;
        }
        byte[] start = startOf(content.bytes());
        InputStream whole = Rejoined.of(start, content.bytes());
        if (!holdsEvent(start) && taker.recognises(start)) {
            taker.read(name, whole);
            taker.finish();
        } else {
            reader.read(name, whole);
        }
        return true;
    }

    /** An event log shows itself at once, and any other text may take a while to. */
    private static byte[] startOf(InputStream text) throws IOException {
        byte[] first = text.readNBytes(FIRST_LOOK);
        return holdsEvent(first) ? first : Rejoined.of(first, text).readNBytes(LONG_LOOK);
    }

    private static boolean holdsEvent(byte[] start) {
        String text = new String(start, StandardCharsets.ISO_8859_1);
        return text.contains("\"Event\"") && (text.contains("SparkListener") || text.contains("DBCEventLogging"));
    }

    private void requireText(String otherwise) throws UnreadableLogException {
        if (!anyText) {
            throw reading.nothingRead(otherwise);
        }
    }
}
