package dev.risky.spring.frameworks

import dev.risky.Failure
import dev.risky.Result
import dev.risky.annotation.Risky
import dev.risky.spring.conformance.Cell
import org.springframework.amqp.rabbit.annotation.Queue
import org.springframework.amqp.rabbit.annotation.RabbitListener
import org.springframework.context.event.EventListener
import org.springframework.integration.annotation.ServiceActivator
import org.springframework.jms.annotation.JmsListener
import org.springframework.kafka.annotation.KafkaListener
import org.springframework.messaging.handler.annotation.MessageMapping
import org.springframework.messaging.handler.annotation.SendTo
import org.springframework.scheduling.annotation.Scheduled
import org.springframework.stereotype.Component
import org.springframework.stereotype.Controller

// The conformance suite generates its other cells as Java, which cannot declare a suspending function.

object KafkaCells {
    @Component
    class TwinSuspend {
        @KafkaListener(id = "twinSuspend", topics = ["twinSuspend"])
        @SendTo("conformance")
        suspend fun run(text: String): String = Cell.body("twinSuspend")
    }

    @Component
    class PlainSuspend {
        @KafkaListener(id = "plainSuspend", topics = ["plainSuspend"])
        @SendTo("conformance")
        suspend fun run(text: String): Result<String, Failure> = Cell.body("plainSuspend")
    }

    @Component
    class RiskySuspend {
        @Risky
        @KafkaListener(id = "riskySuspend", topics = ["riskySuspend"])
        @SendTo("conformance")
        suspend fun run(text: String): Result<String, Failure> = Cell.body("riskySuspend")
    }
}

object RabbitCells {
    @Component
    class TwinSuspend {
        @RabbitListener(id = "twinSuspend", queuesToDeclare = [Queue("twinSuspend")])
        @SendTo("conformance")
        suspend fun run(text: String): String = Cell.body("twinSuspend")
    }

    @Component
    class PlainSuspend {
        @RabbitListener(id = "plainSuspend", queuesToDeclare = [Queue("plainSuspend")])
        @SendTo("conformance")
        suspend fun run(text: String): Result<String, Failure> = Cell.body("plainSuspend")
    }

    @Component
    class RiskySuspend {
        @Risky
        @RabbitListener(id = "riskySuspend", queuesToDeclare = [Queue("riskySuspend")])
        @SendTo("conformance")
        suspend fun run(text: String): Result<String, Failure> = Cell.body("riskySuspend")
    }
}

object JmsCells {
    @Component
    class TwinSuspend {
        @JmsListener(id = "twinSuspend", destination = "twinSuspend")
        @SendTo("conformance")
        suspend fun run(text: String): String = Cell.body("twinSuspend")
    }

    @Component
    class PlainSuspend {
        @JmsListener(id = "plainSuspend", destination = "plainSuspend")
        @SendTo("conformance")
        suspend fun run(text: String): Result<String, Failure> = Cell.body("plainSuspend")
    }

    @Component
    class RiskySuspend {
        @Risky
        @JmsListener(id = "riskySuspend", destination = "riskySuspend")
        @SendTo("conformance")
        suspend fun run(text: String): Result<String, Failure> = Cell.body("riskySuspend")
    }
}

object StompCells {
    @Controller
    class TwinSuspend {
        @MessageMapping("/twinSuspend")
        suspend fun run(): String = Cell.body("twinSuspend")
    }

    @Controller
    class PlainSuspend {
        @MessageMapping("/plainSuspend")
        suspend fun run(): Result<String, Failure> = Cell.body("plainSuspend")
    }

    @Controller
    class RiskySuspend {
        @Risky
        @MessageMapping("/riskySuspend")
        suspend fun run(): Result<String, Failure> = Cell.body("riskySuspend")
    }
}

object IntegrationCells {
    @Component
    class TwinSuspend {
        @ServiceActivator(inputChannel = "to-twinSuspend", async = "true")
        suspend fun run(text: String): String = Cell.body("twinSuspend")
    }

    @Component
    class PlainSuspend {
        @ServiceActivator(inputChannel = "to-plainSuspend", async = "true")
        suspend fun run(text: String): Result<String, Failure> = Cell.body("plainSuspend")
    }

    @Component
    class RiskySuspend {
        @Risky
        @ServiceActivator(inputChannel = "to-riskySuspend", async = "true")
        suspend fun run(text: String): Result<String, Failure> = Cell.body("riskySuspend")
    }
}

object EventCells {
    @Component
    class TwinSuspend {
        @EventListener(condition = "#to.id() == 'twinSuspend'")
        suspend fun run(to: Addressed): String = Cell.body("twinSuspend")
    }

    @Component
    class PlainSuspend {
        @EventListener(condition = "#to.id() == 'plainSuspend'")
        suspend fun run(to: Addressed): Result<String, Failure> = Cell.body("plainSuspend")
    }

    @Component
    class RiskySuspend {
        @Risky
        @EventListener(condition = "#to.id() == 'riskySuspend'")
        suspend fun run(to: Addressed): Result<String, Failure> = Cell.body("riskySuspend")
    }
}

object ScheduledCells {
    @Component
    class TwinSuspend {
        @Scheduled(initialDelayString = "P1D", fixedDelayString = "P1D")
        suspend fun run(): String = Cell.body("twinSuspend")
    }

    @Component
    class PlainSuspend {
        @Scheduled(initialDelayString = "P1D", fixedDelayString = "P1D")
        suspend fun run(): Result<String, Failure> = Cell.body("plainSuspend")
    }

    @Component
    class RiskySuspend {
        @Risky
        @Scheduled(initialDelayString = "P1D", fixedDelayString = "P1D")
        suspend fun run(): Result<String, Failure> = Cell.body("riskySuspend")
    }
}
