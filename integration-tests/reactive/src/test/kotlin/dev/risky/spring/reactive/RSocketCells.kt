package dev.risky.spring.reactive

import dev.risky.Failure
import dev.risky.Result
import dev.risky.annotation.Risky
import dev.risky.spring.conformance.Cell
import kotlinx.coroutines.flow.Flow
import kotlinx.coroutines.flow.flowOf
import org.springframework.messaging.handler.annotation.MessageMapping
import org.springframework.stereotype.Controller
import reactor.core.publisher.Flux
import reactor.core.publisher.Mono

// The conformance suite generates its other cells as Java, which cannot declare a suspending function.

object RSocketCells {
    @Controller
    class TwinSuspend {
        @MessageMapping("twinSuspend")
        suspend fun run(): String = Cell.body("twinSuspend")
    }

    @Controller
    class PlainSuspend {
        @MessageMapping("plainSuspend")
        suspend fun run(): Result<String, Failure> = Cell.body("plainSuspend")
    }

    @Controller
    class RiskySuspend {
        @Risky
        @MessageMapping("riskySuspend")
        suspend fun run(): Result<String, Failure> = Cell.body("riskySuspend")
    }
}

/** The controller of `RSocketTest` for the suspending functions that the suite has no shape for. */
@Controller
class SuspendingStreams {
    @MessageMapping("okOfFlow")
    suspend fun okOfFlow(): Result<Flow<Int>, Failure> = Result.ok(flowOf(1, 2))

    @MessageMapping("flowOfResults")
    suspend fun flowOfResults(): Flow<Result<Int, Failure>> = flowOf(Result.ok(1), Result.ok(2))

    @MessageMapping("plainFlux")
    suspend fun plainFlux(): Flux<Int> = Flux.just(1, 2)

    @MessageMapping("okOfMono")
    suspend fun okOfMono(): Result<Mono<Int>, Failure> = Result.ok(Mono.just(1))

    @MessageMapping("okOfUnit")
    suspend fun okOfUnit(): Result<Unit, Failure> = Result.ok(Unit)
}
