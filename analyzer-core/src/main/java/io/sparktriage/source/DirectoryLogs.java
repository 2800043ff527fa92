package io.sparktriage.source;

import io.sparktriage.internal.source.layout.FileName;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Sorts the files of one directory into logs. They are handed over once the directory is listed, since any entry may be the outcome record of an earlier one. */
final class DirectoryLogs {
    private final StoredFile directory;
    private final LogDirectory.Visitor visitor;
    private final Map<String, List<StoredFile>> groups = new TreeMap<>();

    // Some platforms copy a log as it grows and leave the last copy beside the finished one.
    private final Map<String, FoundLog> unfinished = new TreeMap<>();
    private final Map<String, FoundLog> finished = new LinkedHashMap<>();
    /** By the stem of their logs' names. */
    private final Map<String, StoredFile> outcomeRecords = new HashMap<>();

    DirectoryLogs(StoredFile directory, LogDirectory.Visitor visitor) {
        this.directory = directory;
        this.visitor = visitor;
    }

    static FoundLog single(StoredFile file, StoredFile.Status status) {
        String location = file.absoluteLocation();
        String identity = withoutMark(location);
        return new FoundLog(
                StoredLog.listed(file), identity, status.size(), status.modified(), !identity.equals(location));
    }

    /** Makes an outcome record a part of its log, so that a record that comes late changes the log's size and time. */
    static FoundLog withRecord(FoundLog log, @Nullable StoredFile record) throws IOException {
        if (record == null) {
            return log;
        }
        List<LogSource> parts = new ArrayList<>(log.source().parts());
        if (parts.isEmpty()) {
            parts.add(log.source());
        }
        parts.add(StoredLog.listed(record));
        StoredFile.Status status = record.status();
        return new FoundLog(
                LogSource.of(log.source().name(), parts),
                log.identity(),
                log.size() + status.size(),
                status.modified().isAfter(log.modified()) ? status.modified() : log.modified(),
                log.inProgress());
    }

    private static String withoutMark(String name) {
        return name.endsWith(FileName.IN_PROGRESS)
                ? name.substring(0, name.length() - FileName.IN_PROGRESS.length())
                : name;
    }

    void add(StoredFile file, FileName name, StoredFile.Status status) {
        Optional<String> group = name.group();
        if (group.isPresent()) {
            groups.computeIfAbsent(group.get(), unused -> new ArrayList<>()).add(file);
            return;
        }
        FoundLog log = single(file, status);
        String finishedName = FileName.lastSegment(log.identity());
        if (log.inProgress()) {
            unfinished.put(finishedName, log);
        } else {
            finished.put(finishedName, log);
        }
    }

    void addOutcomeRecord(StoredFile file, FileName name, StoredFile.Status status) {
        if (status.kind() == StoredFile.Kind.FILE) {
            outcomeRecords.put(name.stem(), file);
        }
    }

    void finish() throws IOException {
        boolean alone = groups.size() == 1 && finished.isEmpty() && unfinished.isEmpty();
        unfinished.keySet().removeIf(finished::containsKey);
        // Each log is let go at once. A list of 100,000 takes 40 MB, which a scan needs for its summary by the end.
        for (Iterator<FoundLog> logs = finished.values().iterator(); logs.hasNext(); logs.remove()) {
            FoundLog log = logs.next();
            handOver(log, log.source().name());
        }
        for (Map.Entry<String, FoundLog> log : unfinished.entrySet()) {
            handOver(log.getValue(), log.getKey());
        }
        for (Map.Entry<String, List<StoredFile>> group : groups.entrySet()) {
            handOver(
                    grouped(group.getKey(), group.getValue(), alone),
                    group.getValue().get(0).location());
        }
    }

    private void handOver(FoundLog log, String anyOfItsFiles) throws IOException {
        visitor.found(
                withRecord(log, outcomeRecords.get(FileName.of(anyOfItsFiles).stem())));
    }

    /** A log that has its directory to itself goes by the directory's name, which {@code analyze} takes too. */
    private FoundLog grouped(String group, List<StoredFile> files, boolean alone) throws IOException {
        files.sort(Comparator.comparing(StoredFile::location));
        List<LogSource> parts = new ArrayList<>();
        long size = 0;
        Instant modified = Instant.MIN;
        boolean inProgress = false;
        for (StoredFile file : files) {
            StoredFile.Status status = file.status();
            parts.add(LogSource.of(file));
            size += status.size();
            modified = status.modified().isAfter(modified) ? status.modified() : modified;
            inProgress |= FileName.of(file.location()).inProgress();
        }
        String name = alone ? directory.location() : files.get(files.size() - 1).location();
        String identity = directory.absoluteLocation();
        if (!FileName.lastSegment(identity).equals(group)) {
            identity += "/" + group;
        }
        return new FoundLog(LogSource.of(name, parts), identity, size, modified, inProgress);
    }
}
