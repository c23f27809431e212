package dev.risky.spring.web.slice;

import org.springframework.boot.test.autoconfigure.web.servlet.WebMvcTest;

@WebMvcTest
class WebMvcSliceTest extends SliceChecks {}
