package io.sparktriage.internal.reader.json;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** A record that is wrongly called garbled is lost, and one that is missed costs an exception. */
class GarbledTest {
    private static final List<String> PIECES =
            List.of("0 1 12 - + . e E true false null NaN Infinity x , : [ ] { } \" \"a\" \"k\": \\ \\u \\u00e9 é \t"
                    .split(" ", -1));
    private static final String SOUND = "{\"a\":[-1.5e+3,0,true,-Infinity,\"\\u00e9\\\"\\q\"],\"b\":{\"c\":null,}}";

    private final TextWindow window = new TextWindow();

    @Test
    void agreesWithJackson() throws IOException {
        JacksonCursor jackson = new JacksonCursor();
        Random random = new Random(1);
        int sound = 0;
        for (int trial = 0; trial < 30_000; trial++) {
            StringBuilder value = new StringBuilder();
            for (int pieces = 1 + random.nextInt(5); pieces > 0; pieces--) {
                value.append(PIECES.get(random.nextInt(PIECES.size())));
            }
            String line = "{\"k\":" + (trial % 4 == 0 ? "\"" + value + "\"" : value) + "}\n";
            boolean refused = jackson.decode(stream(line), JsonCursor::skip) != null;
            sound += refused ? 0 : 1;

            assertThat(isGarbled(line + SOUND)).as(line).isEqualTo(refused);
        }
        assertThat(sound).isBetween(3_000, 27_000);
    }

    @Test
    void theStartOfASoundRecordProvesNothing() throws IOException {
        for (int length = 1; length <= SOUND.length(); length++) {
            assertThat(isGarbled(SOUND.substring(0, length)))
                    .as("%d bytes", length)
                    .isFalse();
        }
    }

    private boolean isGarbled(String text) throws IOException {
        window.open(stream(text));
        window.peek(0);
        return Garbled.isAt(window);
    }

    private static ByteArrayInputStream stream(String text) {
        return new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8));
    }
}
