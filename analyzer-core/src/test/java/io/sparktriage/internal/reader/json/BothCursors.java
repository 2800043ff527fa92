package io.sparktriage.internal.reader.json;

import io.sparktriage.source.Limits;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;

/** A decoder that either cursor can drive, and whose {@code toString} tells what it read. Objects are written with single quotes. */
public abstract class BothCursors implements JsonCursor.Decoder {
    public static final String REFUSED = "refused";

    private final ByteCursor fast;

    protected BothCursors(Limits limits) {
        fast = new ByteCursor(limits);
    }

    public String fast(String object) throws IOException {
        byte[] text = bytes(object + "\n".repeat(TextWindow.PADDING));
        return fast.decode(text, 0, this) == bytes(object).length ? toString() : REFUSED;
    }

    public String plainly(String object) throws IOException {
        return new JacksonCursor().decode(new ByteArrayInputStream(bytes(object)), this) == null ? toString() : REFUSED;
    }

    private static byte[] bytes(String object) {
        return object.replace('\'', '"').getBytes(StandardCharsets.UTF_8);
    }
}
