package io.sparktriage.internal.catalogue;

import io.sparktriage.internal.model.failure.Clue;
import io.sparktriage.internal.model.failure.ErrorChain;
import io.sparktriage.internal.model.failure.Failure;
import io.sparktriage.internal.model.failure.Fault;
import io.sparktriage.internal.model.failure.Thrown;
import io.sparktriage.report.RootCause.Retry;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The known errors: the built-in entries, and a team's own before them. It is immutable. Each built-in file is read when
 * it is first needed, so a healthy log needs at most the reasons for an executor's removal.
 */
public final class Catalogue {

    /** The built-in entries alone. */
    public static final Catalogue BUILT_IN = new Catalogue(List.of());

    /** The file of exceptions that have a rule of their own. */
    public static final String FAULTS = "faults";

    /** The file of reasons for which an executor or a driver's container ends. */
    public static final String LOSSES = "executor-losses";

    /** The file with the phrases of each {@link Clue}. */
    public static final String CLUES = "clues";

    /** The files of all other exceptions. Where two entries fit one exception, the earlier wins. */
    public static final List<String> TOPICS = List.of(
            "storage",
            "hadoop",
            "tables",
            "databricks",
            "kafka-and-streams",
            "jdbc",
            "python",
            "upgrades-and-ansi",
            "files",
            "analysis",
            "class-path",
            "cluster",
            "endings",
            "code",
            "network");

    private static final class Losses {
        static final List<ErrorEntry> ENTRIES = topic(LOSSES);
    }

    private static final class Faults {
        static final List<ErrorEntry> ENTRIES = topic(FAULTS);
    }

    private static final class Clues {
        static final Map<Clue, ErrorEntry> ENTRIES = new EnumMap<>(Clue.class);

        static {
            for (ErrorEntry entry : topic(CLUES)) {
                ENTRIES.put(Clue.valueOf(entry.kind().toUpperCase(Locale.ROOT).replace('-', '_')), entry);
            }
        }
    }

    private static final class Exceptions {
        static final List<ErrorEntry> OTHERS =
                TOPICS.stream().flatMap(topic -> topic(topic).stream()).toList();
        static final List<ErrorEntry> ALL =
                Stream.concat(Faults.ENTRIES.stream(), OTHERS.stream()).toList();

        static final List<String> FRAMES = framesOf(
                Stream.concat(ALL.stream(), Clues.ENTRIES.values().stream()).toList());

        private static List<String> framesOf(List<ErrorEntry> entries) {
            Set<String> frames = new LinkedHashSet<>();
            for (ErrorEntry entry : entries) {
                for (Phrase phrase : entry.recognizer().allPhrases()) {
                    if (phrase.target() == Phrase.Target.FRAME || phrase.target() == Phrase.Target.TOP_FRAME) {
                        frames.add(phrase.literals().get(0));
                    }
                }
            }
            return List.copyOf(frames);
        }
    }

    private final List<ErrorEntry> own;

    private Catalogue(List<ErrorEntry> own) {
        this.own = own;
    }

    /** Reads the entries of one built-in file. */
    public static List<ErrorEntry> topic(String name) {
        String file = name + ".errors";
        try (InputStream in = Objects.requireNonNull(Catalogue.class.getResourceAsStream(file), file)) {
            return EntryFile.parse(file, new String(in.readAllBytes(), StandardCharsets.UTF_8), true);
        } catch (IOException unreadable) {
            throw new UncheckedIOException(unreadable);
        }
    }

    /**
     * Returns this catalogue with the entries of a team's file, which are tried before all that it has.
     *
     * @throws IllegalArgumentException if the file is malformed; the message names the file, the line and the cause
     */
    public Catalogue with(Path file) throws IOException {
        List<ErrorEntry> entries = new ArrayList<>(EntryFile.read(file));
        entries.addAll(own);
        return new Catalogue(List.copyOf(entries));
    }

    /** Returns the parts of frames that some entry looks for, which a shortened stack trace has to keep. */
    public static List<String> tellingFrames() {
        return Exceptions.FRAMES;
    }

    /** Returns the fault of an exception. */
    public static Fault faultOf(ErrorChain chain) {
        return firstFault(Faults.ENTRIES, subjects(chain), Fault.EXCEPTION);
    }

    /** Returns the fault that a cluster manager's account of a process's end states. */
    public static Fault faultOfExit(String reason, int exitCode) {
        Fault vague = exitCode != 0 ? Fault.EXITED : Fault.DISCONNECTED;
        return firstFault(Losses.ENTRIES, List.of(Subject.ofExit(reason, exitCode)), vague);
    }

    /** Returns the clues in a failure's exceptions or, if it has none, in its text. */
    public static Set<Clue> cluesIn(ErrorChain chain, String text) {
        List<Subject> subjects = chain.isEmpty() ? List.of(Subject.ofExit(text, 0)) : Subject.of(chain);
        Set<Clue> clues = EnumSet.noneOf(Clue.class);
        Clues.ENTRIES.forEach((clue, entry) -> {
            if (find(entry, subjects) != null) {
                clues.add(clue);
            }
        });
        return Collections.unmodifiableSet(clues);
    }

    /** Returns the entry of a clue, for its meaning and its fix. */
    public static EntryMatch entryOf(Clue clue) {
        return new EntryMatch(Objects.requireNonNull(Clues.ENTRIES.get(clue)), Thrown.NOTHING, 0, Map.of());
    }

    /** Returns the entry that fits best: a team's before a built-in one, and a specific one before a fallback. */
    public @Nullable EntryMatch match(Failure failure) {
        List<Subject> subjects = subjects(failure);
        if (failure.fault() != Fault.EXCEPTION && failure.fault().isCause()) {
            EntryMatch team = bestOfAny(own, List.of(), subjects);
            return team != null ? team : ofFault(failure, subjects);
        }
        return bestOfAny(own, Exceptions.OTHERS, subjects);
    }

    /** Returns an entry which says that a write may have gone through, whichever exception of the chain it fits. */
    public @Nullable EntryMatch possibleCommit(Failure failure) {
        List<Subject> subjects = subjects(failure);
        EntryMatch found = possibleCommit(own, subjects);
        return found != null ? found : possibleCommit(Exceptions.OTHERS, subjects);
    }

    /** Returns the team's entries in full, so that it differs whenever they do. */
    @Override
    public String toString() {
        return own.toString();
    }

    /** A fault that was inferred fits no phrase, and gets the first entry that is declared for it. */
    private static @Nullable EntryMatch ofFault(Failure failure, List<Subject> subjects) {
        List<List<ErrorEntry>> files = failure.chain().isEmpty()
                ? List.of(Losses.ENTRIES, Faults.ENTRIES)
                : List.of(Faults.ENTRIES, Losses.ENTRIES);
        List<ErrorEntry> entries = files.stream()
                .flatMap(List::stream)
                .filter(entry -> entry.fault() == failure.fault())
                .toList();
        EntryMatch match = first(entries, subjects);
        return match != null || entries.isEmpty()
                ? match
                : new EntryMatch(entries.get(0), failure.chain().root(), failure.exitCode(), Map.of());
    }

    private static @Nullable EntryMatch bestOfAny(
            List<ErrorEntry> own, List<ErrorEntry> builtIn, List<Subject> subjects) {
        EntryMatch found = bestSpecific(own, subjects);
        found = found != null ? found : bestSpecific(builtIn, subjects);
        found = found != null ? found : best(own, subjects, true);
        return found != null ? found : best(builtIn, subjects, true);
    }

    /**
     * A commit in doubt outranks its causes, whose remedy is often to run again. A cause that will come back on every run
     * keeps its place, since that has to be mended too.
     */
    private static @Nullable EntryMatch bestSpecific(List<ErrorEntry> entries, List<Subject> subjects) {
        EntryMatch deepest = best(entries, subjects, false);
        if (deepest != null && deepest.entry().retry() == Retry.NO) {
            return deepest;
        }
        EntryMatch commit = possibleCommit(entries, subjects);
        return commit != null ? commit : deepest;
    }

    private static @Nullable EntryMatch possibleCommit(List<ErrorEntry> entries, List<Subject> subjects) {
        return best(entries.stream().filter(ErrorEntry::mayHaveCommitted).toList(), subjects, false);
    }

    /** Returns the entry that fits the deepest cause, and of several the earliest. */
    static @Nullable EntryMatch best(List<ErrorEntry> entries, List<Subject> subjects, boolean fallback) {
        int root = rootIndex(subjects);
        EntryMatch best = null;
        int bestDepth = Integer.MIN_VALUE;
        for (ErrorEntry entry : entries) {
            Recognizer.Hit hit = entry.fallback() == fallback ? find(entry, subjects) : null;
            // What Python had already handled lies below the root, and is no cause.
            int depth = hit == null || hit.telling() > root ? -1 : Math.min(hit.deepest(), root);
            if (hit != null && depth > bestDepth) {
                best = toMatch(entry, hit, subjects);
                bestDepth = depth;
            }
        }
        return best;
    }

    private static Fault firstFault(List<ErrorEntry> entries, List<Subject> subjects, Fault otherwise) {
        for (ErrorEntry entry : entries) {
            if (find(entry, subjects) != null) {
                return entry.fault();
            }
        }
        return otherwise;
    }

    private static @Nullable EntryMatch first(List<ErrorEntry> entries, List<Subject> subjects) {
        for (ErrorEntry entry : entries) {
            Recognizer.Hit hit = find(entry, subjects);
            if (hit != null) {
                return toMatch(entry, hit, subjects);
            }
        }
        return null;
    }

    private static Recognizer.@Nullable Hit find(ErrorEntry entry, List<Subject> subjects) {
        int last = entry.fallback() ? rootIndex(subjects) : subjects.size() - 1;
        return last < 0 ? null : entry.recognizer().find(subjects, entry.fallback() ? last : 0, last, entry::scopeIn);
    }

    private static EntryMatch toMatch(ErrorEntry entry, Recognizer.Hit hit, List<Subject> subjects) {
        Subject telling = subjects.get(hit.telling());
        Map<String, String> values = new HashMap<>(hit.values());
        entry.recognizer().capture(subjects, values);
        Placeholders.addDerived(values, telling.thrown());
        return new EntryMatch(entry, telling.thrown(), telling.exitCode(), Map.copyOf(values));
    }

    private static int rootIndex(List<Subject> subjects) {
        int index = subjects.size() - 1;
        while (index > 0 && subjects.get(index).thrown().handled()) {
            index--;
        }
        return index;
    }

    private static List<Subject> subjects(Failure failure) {
        return failure.chain().isEmpty()
                ? List.of(Subject.ofExit(failure.text(), failure.exitCode()))
                : subjects(failure.chain());
    }

    /** Notes on each exception the entries that know it by its class, which outranks the words in its message. */
    private static List<Subject> subjects(ErrorChain chain) {
        List<Subject> plain = Subject.of(chain);
        List<Subject> subjects = new ArrayList<>();
        for (Subject subject : plain) {
            int index = subjects.size();
            subjects.add(subject.namedBy(Exceptions.ALL.stream()
                    .filter(entry -> entry.namesClassOf(subject.thrown())
                            && entry.recognizer().find(plain, index, index, entry::scopeIn) != null)
                    .map(ErrorEntry::kind)
                    .collect(Collectors.toUnmodifiableSet())));
        }
        return subjects;
    }
}
