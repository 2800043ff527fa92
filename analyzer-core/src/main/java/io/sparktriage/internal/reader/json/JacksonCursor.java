package io.sparktriage.internal.reader.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The plain path: reads any JSON, and is the judge of what is garbled. */
public final class JacksonCursor implements JsonCursor {
    private final JsonFactory factory = NewerJackson.builder()
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .enable(JsonReadFeature.ALLOW_UNESCAPED_CONTROL_CHARS)
            .enable(JsonReadFeature.ALLOW_TRAILING_COMMA)
            // In Shift JIS and GBK the second byte of a character can be that of a backslash.
            .enable(JsonReadFeature.ALLOW_BACKSLASH_ESCAPING_ANY_CHARACTER)
            .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
            .build();

    private @Nullable JsonParser current;

    /** Decodes one record into the event. Returns why it is not JSON, or null if it is. */
    @Nullable
    public String decode(InputStream record, Decoder decoder) throws IOException {
        // Jackson's byte parser refuses what is not UTF-8, and Spark 2 wrote the driver's default charset.
        try (JsonParser parser = factory.createParser(new InputStreamReader(record, StandardCharsets.UTF_8))) {
            current = parser;
            parser.nextToken();
            decoder.read(this);
            return null;
        } catch (JsonProcessingException garbled) {
            return garbled.getLocation() == null
                    ? "it is not valid JSON"
                    : "it is not valid JSON near character "
                            + (garbled.getLocation().getCharOffset() + 1);
        }
    }

    private JsonParser parser() {
        return Objects.requireNonNull(current);
    }

    @Override
    public @Nullable String firstField() throws IOException {
        if (parser().hasToken(JsonToken.START_OBJECT)) {
            return nextField();
        }
        skip();
        return null;
    }

    @Override
    public @Nullable String nextField() throws IOException {
        String name = parser().nextFieldName();
        if (name != null) {
            parser().nextToken();
        }
        return name;
    }

    @Override
    public boolean firstElement() throws IOException {
        if (parser().hasToken(JsonToken.START_ARRAY)) {
            return nextElement();
        }
        skip();
        return false;
    }

    @Override
    public boolean nextElement() throws IOException {
        return parser().nextToken() != JsonToken.END_ARRAY;
    }

    @Override
    public long number() throws IOException {
        if (parser().currentToken().isScalarValue()) {
            return JsonCursor.parseNumber(parser().getText());
        }
        skip();
        return 0;
    }

    @Override
    public boolean flag() throws IOException {
        skip();
        return parser().hasToken(JsonToken.VALUE_TRUE);
    }

    @Override
    public String text() throws IOException {
        skip();
        return parser().hasToken(JsonToken.VALUE_STRING) ? parser().getText() : "";
    }

    @Override
    public String symbol() throws IOException {
        return text();
    }

    @Override
    public void skip() throws IOException {
        parser().skipChildren();
    }

    @Override
    public void skipFlatArray() throws IOException {
        skip();
    }
}
