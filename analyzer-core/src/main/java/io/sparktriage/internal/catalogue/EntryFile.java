package io.sparktriage.internal.catalogue;

import io.sparktriage.internal.text.ControlCharacters;
import io.sparktriage.internal.text.EditedFile;
import io.sparktriage.internal.text.Units;
import io.sparktriage.internal.trace.ChainParser;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads a file of entries: {@code [kind]}, and then {@code field: value} lines that go on in indented lines. */
final class EntryFile {
    private static final int QUOTED = 60;

    private final String name;
    private final boolean builtIn;
    private final List<ErrorEntry> entries = new ArrayList<>();
    private final Set<String> kinds = new HashSet<>();
    private @Nullable EntryBuilder entry;
    private int entryLine;
    /** The line that a refusal is about. */
    private int place;

    private EntryFile(String name, boolean builtIn) {
        this.name = name;
        this.builtIn = builtIn;
    }

    static List<ErrorEntry> read(Path file) throws IOException {
        String text;
        try {
            text = EditedFile.read(file, "file of errors");
        } catch (IllegalArgumentException refusal) {
            throw new IllegalArgumentException(file + ": " + refusal.getMessage(), refusal);
        }
        return parse(file.toString(), text, false);
    }

    static List<ErrorEntry> parse(String name, String text, boolean builtIn) {
        EntryFile file = new EntryFile(name, builtIn);
        try {
            file.readLines(text.lines().toList());
        } catch (IllegalArgumentException refusal) {
            throw new IllegalArgumentException(
                    ControlCharacters.replace(file.name + ", line " + file.place + ": " + refusal.getMessage()),
                    refusal);
        }
        return List.copyOf(file.entries);
    }

    private void readLines(List<String> lines) {
        int index = 0;
        while (index < lines.size()) {
            String line = lines.get(index++).stripTrailing();
            place = index;
            if (line.isEmpty() || line.stripLeading().startsWith("#")) {
                continue;
            }
            if (line.startsWith("[") && line.endsWith("]")) {
                finishEntry();
                place = index;
                startEntry(line.substring(1, line.length() - 1).strip());
                continue;
            }
            int colon = line.indexOf(':');
            if (entry == null || colon < 1 || goesOn(line)) {
                throw new IllegalArgumentException("expected " + (entry == null ? "[a-kind]" : "'field: value'")
                        + " at the start of the line, not '" + Units.shorten(line, QUOTED) + "'");
            }
            List<String> more = new ArrayList<>();
            while (index < lines.size()
                    && (goesOn(lines.get(index)) || lines.get(index).isEmpty())) {
                more.add(lines.get(index++));
            }
            String field = line.substring(0, colon).strip();
            String value = line.substring(colon + 1).strip();
            if (field.equals("sample")) {
                entry.field(field, (value + "\n" + String.join("\n", more)).stripTrailing());
            } else {
                more.removeIf(next -> next.isBlank() || next.stripLeading().startsWith("#"));
                more.replaceAll(String::strip);
                String joined = more.isEmpty() ? value : (value + " " + String.join(" ", more)).strip();
                entry.field(field, builtIn ? joined : ControlCharacters.replace(joined));
            }
        }
        finishEntry();
    }

    private static boolean goesOn(String line) {
        return line.startsWith(" ") || line.startsWith("\t");
    }

    private void startEntry(String kind) {
        if (kind.isEmpty() || kind.equals("unknown") || !(builtIn || kind.matches("[a-z0-9-]+"))) {
            throw new IllegalArgumentException(
                    "a kind is made of small letters, digits and hyphens, and is not 'unknown': '"
                            + Units.shorten(kind, QUOTED) + "'");
        }
        if (!kinds.add(kind)) {
            throw new IllegalArgumentException("the file has [" + kind + "] twice");
        }
        entry = new EntryBuilder(kind, builtIn);
        entryLine = place;
    }

    private void finishEntry() {
        if (entry == null) {
            return;
        }
        place = entryLine;
        ErrorEntry built = entry.build();
        // The built-in samples are held to their entries by a test.
        if (!builtIn
                && !built.sample().isEmpty()
                && Catalogue.best(List.of(built), Subject.of(ChainParser.parse(built.sample())), built.fallback())
                        == null) {
            throw new IllegalArgumentException("[" + built.kind() + "] does not recognise its own sample");
        }
        entries.add(built);
    }
}
