package io.sparktriage.internal.output.scan;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import io.sparktriage.internal.diagnosis.scan.Rows;
import io.sparktriage.internal.fact.recurrence.SettingValues;
import io.sparktriage.internal.output.Json;
import io.sparktriage.internal.output.json.JsonForm;
import io.sparktriage.internal.output.json.JsonInput;
import io.sparktriage.internal.output.json.RecordMapper;
import io.sparktriage.internal.output.json.ReportMapping;
import io.sparktriage.scan.Resources;
import io.sparktriage.scan.RunProfile;
import io.sparktriage.scan.ScanRow;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * A row as one line of JSON. Rows are kept for years in databases, so a component that is added later must be an {@code
 * Optional} or get a {@code whenMissing} value here.
 */
public final class RowJson {
    private static final int MOST_REMEMBERED_VALUES = 5_000;
    private static final JsonFactory FACTORY = new JsonFactory();
    private static final RecordMapper MAPPER = ReportMapping.builder()
            .omitIfEmpty(RunProfile.class, "resources")
            .omitIfEmpty(Resources.class, "limits")
            .form(Resources.class, "sizes", new SizesForm())
            .whenMissing(RunProfile.class, "textLogs", false)
            .whenMissing(RunProfile.class, "labels", Map.of())
            .whenMissing(RunProfile.class, "team", "")
            .build();

    /** The field that only the row of an unreadable log has. */
    private record ErrorField(Optional<String> error) {}

    /** The runs of a job repeat their settings, and deciding what to hide of one takes longer than parsing it. */
    private final Map<List<String>, String> hiddenValues = new HashMap<>();

    public static void write(ScanRow row, Appendable out) throws IOException {
        Json.line(out, json -> {
            json.writeNumberField("schemaVersion", Json.SCHEMA_VERSION);
            MAPPER.fields(json, (Record) row);
        });
    }

    /** Throws an {@link IllegalArgumentException} that says why if the line is no row. Not for several threads. */
    public ScanRow read(String line) {
        // Only an analyzed run has a profile, so its row need not be parsed twice.
        if (!line.contains("\"profile\":")
                && parse(line, ErrorField.class).error().isPresent()) {
            return parse(line, ScanRow.Unreadable.class);
        }
        ScanRow.Analyzed run = parse(line, ScanRow.Analyzed.class);
        boolean ofFirstRelease = run.profile().resources().isEmpty() && !line.contains("\"textLogs\"");
        return Rows.upgraded(run, ofFirstRelease, this::hide);
    }

    private String hide(String key, String value) {
        if (hiddenValues.size() >= MOST_REMEMBERED_VALUES) {
            hiddenValues.clear();
        }
        return hiddenValues.computeIfAbsent(List.of(key, value), unused -> SettingValues.stored(key, value));
    }

    private static <T> T parse(String line, Class<T> type) {
        try (JsonParser json = FACTORY.createParser(line)) {
            json.nextToken();
            T row = MAPPER.read(new JsonInput(json, UnaryOperator.identity()), type);
            if (json.nextToken() != null) {
                throw new IllegalArgumentException("not one JSON object");
            }
            return row;
        } catch (JsonProcessingException malformed) {
            throw new IllegalArgumentException("not JSON: " + malformed.getOriginalMessage(), malformed);
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
    }

    /** The sizes are an object with a field for each kind, so that SQL can select {@code sizes.executorHeap.given}. */
    private static final class SizesForm implements JsonForm<List<Resources.Size>> {
        private static final Map<String, Resources.Kind> KINDS = Map.of(
                "executors", Resources.Kind.EXECUTORS,
                "executorHeap", Resources.Kind.EXECUTOR_HEAP,
                "executorOverhead", Resources.Kind.EXECUTOR_OVERHEAD,
                "driverHeap", Resources.Kind.DRIVER_HEAP,
                "driverOverhead", Resources.Kind.DRIVER_OVERHEAD);

        private record Fields(String key, long given, long needed, boolean strained) {}

        @Override
        public void write(JsonGenerator json, List<Resources.Size> sizes) throws IOException {
            json.writeStartObject();
            for (Resources.Size size : sizes) {
                for (Map.Entry<String, Resources.Kind> kind : KINDS.entrySet()) {
                    if (kind.getValue() == size.kind()) {
                        MAPPER.field(
                                json,
                                kind.getKey(),
                                new Fields(size.key(), size.given(), size.needed(), size.strained()));
                    }
                }
            }
            json.writeEndObject();
        }

        @Override
        public List<Resources.Size> read(JsonInput in) throws IOException {
            in.expect(JsonToken.START_OBJECT);
            Map<Resources.Kind, Resources.Size> sizes = new EnumMap<>(Resources.Kind.class);
            for (String name = in.parser().nextFieldName();
                    name != null;
                    name = in.parser().nextFieldName()) {
                Resources.Kind kind = KINDS.get(name);
                if (in.parser().nextToken() == JsonToken.VALUE_NULL || kind == null) {
                    in.parser().skipChildren();
                } else {
                    Fields size = MAPPER.read(in, Fields.class);
                    sizes.put(kind, new Resources.Size(kind, size.key(), size.given(), size.needed(), size.strained()));
                }
            }
            return new ArrayList<>(sizes.values());
        }
    }
}
