package dev.risky.spring.callers

import dev.risky.Failure
import dev.risky.Result
import dev.risky.annotation.Risky
import org.springframework.data.repository.Repository
import org.springframework.web.service.annotation.GetExchange

// The conformance suite generates its other cells as Java, which cannot declare a suspending function.

object HttpCells {
    interface TwinSuspend {
        @GetExchange("/")
        suspend fun run(): Book
    }

    interface PlainSuspend {
        @GetExchange("/")
        suspend fun run(): Result<Book, Failure>
    }

    interface RiskySuspend {
        @Risky
        @GetExchange("/")
        suspend fun run(): Result<Book, Failure>
    }
}

object RepositoryCells {
    interface TwinSuspend : Repository<Animal, Long> {
        suspend fun findByName(name: String): Animal?
    }

    interface PlainSuspend : Repository<Animal, Long> {
        suspend fun findByName(name: String): Result<Animal, Failure>
    }

    interface RiskySuspend : Repository<Animal, Long> {
        @Risky
        suspend fun findByName(name: String): Result<Animal, Failure>
    }
}
