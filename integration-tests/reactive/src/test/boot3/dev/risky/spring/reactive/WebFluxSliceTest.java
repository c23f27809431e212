package dev.risky.spring.reactive;

import org.springframework.boot.test.autoconfigure.web.reactive.WebFluxTest;

@WebFluxTest
class WebFluxSliceTest extends SliceChecks {}
