package io.sparktriage.internal.reader.event;

import io.sparktriage.internal.reader.json.JsonCursor;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;

/** The plain fields of an event that is too rare to need a decoder of its own, by path: {@code Executor Info/Host}. */
public final class Fields {
    private final Map<String, String> values = new HashMap<>();

    void clear() {
        values.clear();
    }

    void readText(String path, JsonCursor json) throws IOException {
        values.put(path, json.symbol());
    }

    void readNumber(String path, JsonCursor json) throws IOException {
        values.put(path, Long.toString(json.amount()));
    }

    /** Reads the fields that the model needs from the object under the cursor. */
    void readObject(String path, JsonCursor json) throws IOException {
        for (String field = json.firstField(); field != null; field = json.nextField()) {
            // No object is entered under its own name, which bounds the recursion.
            switch (path.contains("/" + field) ? "" : field) {
                case "Host",
                        "Executor ID",
                        "stdout",
                        "CONTAINER_ID",
                        "Result",
                        "Message",
                        "Java Version",
                        "sun.java.command" -> readText(path + "/" + field, json);
                case "Total Cores", "Resource Profile Id", "Amount" -> readNumber(path + "/" + field, json);
                case "Log Urls",
                        "Attributes",
                        "Exception",
                        "cores",
                        "cpus",
                        "memory",
                        "memoryOverhead",
                        "offHeap",
                        "pyspark.memory" -> readObject(path + "/" + field, json);
                default -> json.skip();
            }
        }
    }

    /** Returns a string; empty if the event has none there. */
    public String text(String path) {
        return values.getOrDefault(path, "");
    }

    public long amount(String path) {
        return JsonCursor.parseNumber(text(path));
    }

    public int count(String path) {
        return (int) Math.min(amount(path), Integer.MAX_VALUE);
    }
}
