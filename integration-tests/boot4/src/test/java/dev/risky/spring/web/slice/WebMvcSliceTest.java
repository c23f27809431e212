package dev.risky.spring.web.slice;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.springframework.boot.SpringBootVersion;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;

@WebMvcTest
class WebMvcSliceTest extends SliceChecks {

    @Test
    void thisIsBoot4() {
        assertThat(SpringBootVersion.getVersion()).startsWith("4.");
    }
}
