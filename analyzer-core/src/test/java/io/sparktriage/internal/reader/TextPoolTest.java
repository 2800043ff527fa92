package io.sparktriage.internal.reader;

import static org.assertj.core.api.Assertions.assertThat;

import io.sparktriage.internal.text.Redactor;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TextPoolTest {
    @ParameterizedTest
    @CsvSource({
        "spark.z.password, tulip-4711",
        "spark.z.url, postgresql://etl:tulip-4711@db/orders",
    })
    void masksASecretThatOnlyALaterSettingMakesKnown(String key, String value) {
        Map<String, String> settings =
                new TextPool().settings(new TreeMap<>(Map.of("spark.a.note", "use tulip-4711", key, value)));

        assertThat(settings).containsEntry("spark.a.note", "use " + Redactor.MASK);
        assertThat(settings.get(key)).doesNotContain("tulip");
    }

    @Test
    void masksASecretThatOnlyTheSitesOwnWordMarksWhereverItStands() {
        Map<String, String> settings = new TextPool()
                .settings(new TreeMap<>(Map.of(
                        "spark.a.note", "use tulip-4711",
                        "spark.b.options", "-Dledger=tulip-4711",
                        "spark.redaction.regex", "(?i)secret|ledger")));

        assertThat(settings.values()).noneMatch(value -> value.contains("tulip"));
    }

    @Test
    void aTextThatWasSeenBeforeItsSecretIsMaskedAfterwards() {
        TextPool pool = new TextPool();
        assertThat(pool.clean("refused tulip-4711")).isEqualTo("refused tulip-4711");

        pool.clean("connecting with password=tulip-4711");

        assertThat(pool.clean("refused tulip-4711")).isEqualTo("refused " + Redactor.MASK);
    }
}
