package dev.risky.spring.rpc

import dev.risky.Failure
import dev.risky.Result
import dev.risky.annotation.Risky
import org.springframework.web.bind.annotation.GetMapping

// The conformance suite generates its other cells as Java, which cannot declare a suspending function.

object FeignCells {
    interface TwinSuspend {
        @GetMapping("/")
        suspend fun run(): String
    }

    interface PlainSuspend {
        @GetMapping("/")
        suspend fun run(): Result<String, Failure>
    }

    interface RiskySuspend {
        @Risky
        @GetMapping("/")
        suspend fun run(): Result<String, Failure>
    }
}
