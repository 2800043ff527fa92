package io.sparktriage.internal.model;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CallSiteTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            count at Orders.scala:88                        | count
            showString at <unknown>:0                       | showString
            collect at NativeMethodAccessorImpl.java:-2     | collect
            toPandas at /home/etl/my jobs/orders.py:7       | toPandas
            toPandas at /home/etl/a/path/that/was/cu...     | toPandas
            Look at the orders                              | ''
            load the orders at Orders.scala:88              | ''
            SELECT * FROM orders                            | ''
            """)
    void onlyACallSiteHasAMethod(String name, String method) {
        assertThat(CallSite.method(name)).isEqualTo(method);
    }
}
