package io.sparktriage.internal.reader.json;

import static io.sparktriage.internal.reader.json.BothCursors.REFUSED;
import static org.assertj.core.api.Assertions.assertThat;

import io.sparktriage.source.Limits;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An object that is read by its differences from an earlier one must come to what Jackson makes of it alone. */
class FormTest {
    private static final String SAMPLE = "{'id':12,'in':{'name':'ab','on':true},'x':[1],'list':[7],'o.1':'v'}";

    private static final class Reader extends BothCursors {
        private final Form form = new Form();
        private final int id = form.declareNumber("id", -1);
        private final int name = form.declareText("in/name");
        private final int on = form.declareFlag("in/on");
        private long listed;

        Reader() {
            super(Limits.defaults());
            form.declareOthers(key -> key.startsWith("o."));
            form.declareDecoded("list", json -> {
                listed = 0;
                for (boolean more = json.firstElement(); more; more = json.nextElement()) {
                    listed += json.number();
                }
            });
        }

        @Override
        public void read(JsonCursor json) throws IOException {
            listed = -1;
            form.read(json);
        }

        @Override
        public String toString() {
            return List.of(form.number(id), form.text(name), form.flag(on), listed, new TreeMap<>(form.others()))
                    .toString();
        }
    }

    @Test
    void takesTheValuesThatDifferAndKeepsTheRest() throws IOException {
        Reader reader = new Reader();

        assertThat(reader.fast(SAMPLE)).isEqualTo("[12, ab, true, 7, {o.1=v}]");
        assertThat(reader.fast(SAMPLE.replace("12", "123").replace("'v'", "'w'")))
                .isEqualTo("[123, ab, true, 7, {o.1=w}]");
        assertThat(reader.fast(SAMPLE.replace("ab", "a"))).isEqualTo("[12, a, true, 7, {o.1=v}]");
        assertThat(reader.fast("{}")).isEqualTo("[-1, , false, -1, {}]");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{'id':1,'in':{'name':'ab','on':true},'x':[1],'list':[7],'o.1':'v'}",
                "{'id':12.5,'in':{'name':'a\\'b\\u00e9','on':false},'x':{'id':3},'list':[],'o.1':null}",
                "{'id':'34','in':{'name':5,'on':true},'x':[1],'list':[7,8],'o.2':'v'}",
                "{'id':12,'in':null,'x':[1],'list':[7],'o.1':'v'}",
                "{'id':12,'in':{'name':'ab'},'x':[1],'list':[7],'o.1':'v'}",
                "{'id':12,'in':{'name':'ab','on':true},'x':[1],'list':[7]}",
                "{'id':12,'in':{'name':'ab','on':true},'x':[1],'list':[7],'o.1':'v','id':9}",
                "{'id':12,'in':{'name':'ab','on':true},'x':[1],'list':7,'o.1':'v'}",
                "{'idx':12,'in':{'name':'ab','on':true},'x':[1],'list':[7],'o.1':'v'}"
            })
    void whicheverComesFirst(String other) throws IOException {
        assertAllAsJackson(List.of(SAMPLE, other, SAMPLE, other));
        assertAllAsJackson(List.of(other, SAMPLE, other, SAMPLE));
    }

    @Test
    void whenAKeyComesTwiceAndOnlyItsFirstValueChanges() throws IOException {
        assertAllAsJackson(List.of("{'id':1,'id':2}", "{'id':3,'id':2}"));
    }

    @Test
    void whenAValueThatIsNoObjectGoesOn() throws IOException {
        assertAllAsJackson(List.of("1", "12"));
    }

    @Test
    void refusesEveryCutOfAnObjectThatItKnows() throws IOException {
        Reader reader = new Reader();
        for (int length = 1; length < SAMPLE.length(); length++) {
            assertThat(reader.fast(SAMPLE)).isNotEqualTo(REFUSED);
            assertThat(reader.fast(SAMPLE.substring(0, length))).isEqualTo(REFUSED);
        }
    }

    @Test
    void overManyObjectsOfMoreShapesThanItKeeps() throws IOException {
        List<String> keys = List.of("id", "name", "on", "list", "x", "o.1", "o.2");
        List<String> values = List.of("0", "1", "10", "-1", "'1'", "''", "'a,b'", "true", "false", "[]", "[1,2]", "{}");
        Random random = new Random(1);
        List<String> objects = new ArrayList<>();
        for (int index = 0; index < 5000; index++) {
            // One shape prevails for long enough to go stale.
            Random shape = new Random(random.nextInt(4) > 0 ? index / 1000 : random.nextInt(9));
            List<String> fields = new ArrayList<>();
            for (int field = 0; field < 5; field++) {
                int usual = shape.nextInt(values.size());
                String member = "'" + keys.get(shape.nextInt(keys.size())) + "':"
                        + values.get(random.nextInt(3) > 0 ? usual : random.nextInt(values.size()));
                fields.add(field == 2 ? "'in':{" + member + "}" : member);
            }
            objects.add("{" + String.join(",", fields) + "}");
        }
        assertAllAsJackson(objects);
    }

    private static void assertAllAsJackson(List<String> objects) throws IOException {
        Reader fast = new Reader();
        Reader plain = new Reader();
        for (String object : objects) {
            assertThat(fast.fast(object)).as(object).isNotEqualTo(REFUSED).isEqualTo(plain.plainly(object));
        }
    }
}
