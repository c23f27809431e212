package dev.risky.spring.reactive

import dev.risky.Failure
import dev.risky.Result
import dev.risky.annotation.Risky
import dev.risky.spring.conformance.Cell
import org.springframework.graphql.data.method.annotation.QueryMapping
import org.springframework.graphql.data.method.annotation.SubscriptionMapping
import org.springframework.stereotype.Controller
import org.springframework.web.bind.annotation.GetMapping
import org.springframework.web.bind.annotation.RestController

// The conformance suite generates its other cells as Java, which cannot declare a suspending function.

object HttpCells {
    @RestController
    class TwinSuspend {
        @GetMapping("/twinSuspend")
        suspend fun run(): String = Cell.body("twinSuspend")
    }

    @RestController
    class PlainSuspend {
        @GetMapping("/plainSuspend")
        suspend fun run(): Result<String, Failure> = Cell.body("plainSuspend")
    }

    @RestController
    class RiskySuspend {
        @Risky
        @GetMapping("/riskySuspend")
        suspend fun run(): Result<String, Failure> = Cell.body("riskySuspend")
    }
}

object GraphQlCells {
    @Controller
    class TwinSuspend {
        @QueryMapping("twinSuspend")
        suspend fun run(): String = Cell.body("twinSuspend")
    }

    @Controller
    class PlainSuspend {
        @QueryMapping("plainSuspend")
        suspend fun run(): Result<String, Failure> = Cell.body("plainSuspend")
    }

    @Controller
    class RiskySuspend {
        @Risky
        @QueryMapping("riskySuspend")
        suspend fun run(): Result<String, Failure> = Cell.body("riskySuspend")
    }
}

object SubscriptionCells {
    @Controller
    class TwinSuspend {
        @SubscriptionMapping("twinSuspend")
        suspend fun run(): String = Cell.body("twinSuspend")
    }

    @Controller
    class PlainSuspend {
        @SubscriptionMapping("plainSuspend")
        suspend fun run(): Result<String, Failure> = Cell.body("plainSuspend")
    }

    @Controller
    class RiskySuspend {
        @Risky
        @SubscriptionMapping("riskySuspend")
        suspend fun run(): Result<String, Failure> = Cell.body("riskySuspend")
    }
}
