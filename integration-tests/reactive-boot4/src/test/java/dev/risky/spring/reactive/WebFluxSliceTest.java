package dev.risky.spring.reactive;

import org.springframework.boot.webflux.test.autoconfigure.WebFluxTest;

@WebFluxTest
class WebFluxSliceTest extends SliceChecks {}
