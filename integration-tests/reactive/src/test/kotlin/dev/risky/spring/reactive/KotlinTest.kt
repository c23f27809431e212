package dev.risky.spring.reactive

import com.fasterxml.jackson.annotation.JsonIgnore
import dev.risky.Failure
import dev.risky.Result
import dev.risky.annotation.Catches
import dev.risky.annotation.ErrorPath
import dev.risky.annotation.From
import dev.risky.annotation.HappyPath
import dev.risky.annotation.Problem
import dev.risky.annotation.ProblemHeader
import dev.risky.annotation.Risky
import dev.risky.spring.App
import dev.risky.spring.client.RiskyWebClients
import io.r2dbc.spi.ConnectionFactory
import java.io.IOException
import java.util.concurrent.CancellationException
import kotlinx.coroutines.CompletableDeferred
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.cancelAndJoin
import kotlinx.coroutines.delay
import kotlinx.coroutines.launch
import kotlinx.coroutines.runBlocking
import org.assertj.core.api.Assertions.assertThat
import org.assertj.core.api.Assertions.assertThatThrownBy
import org.junit.jupiter.api.AfterAll
import org.junit.jupiter.api.BeforeEach
import org.junit.jupiter.api.Test
import org.junit.jupiter.api.TestInstance
import org.springframework.cache.annotation.Cacheable
import org.springframework.cache.annotation.EnableCaching
import org.springframework.cache.caffeine.CaffeineCacheManager
import org.springframework.context.annotation.Bean
import org.springframework.context.annotation.Configuration
import org.springframework.r2dbc.core.DatabaseClient
import org.springframework.r2dbc.core.await
import org.springframework.stereotype.Service
import org.springframework.transaction.annotation.Transactional
import org.springframework.web.bind.annotation.GetMapping
import org.springframework.web.bind.annotation.PathVariable
import org.springframework.web.bind.annotation.PostMapping
import org.springframework.web.bind.annotation.RequestBody
import org.springframework.web.bind.annotation.RestController
import org.springframework.web.reactive.function.client.WebClient
import org.springframework.web.service.annotation.GetExchange

sealed interface LoanError {
    @Problem(status = 409, detail = "{book} is back in {days} days")
    data class OnLoan(
        val book: String,
        @ProblemHeader("Retry-After") val days: Int,
        @get:JsonIgnore val holder: String = "",
    ) : LoanError

    @Problem(status = 503)
    @Catches(IOException::class)
    object Offline : LoanError

    @From
    data class Other(val error: Failure) : LoanError
}

private val onLoan = LoanError.OnLoan("Emma", 3, "secret")

@Service
class Loans {
    @Risky
    @HappyPath(MonoTest.Seen::class)
    @ErrorPath(MonoTest.Seen::class)
    suspend fun run(body: suspend () -> Result<String, LoanError>): Result<String, LoanError> = body()

    @Risky
    fun blocking(body: () -> Result<String, Failure>): Result<String, Failure> = body()

    @Risky
    suspend fun general(body: suspend () -> Result<String, Failure>): Result<String, Failure> = body()

    @Risky
    @Transactional
    @HappyPath(MonoTest.Seen::class)
    suspend fun writing(body: suspend () -> Result<String, LoanError>): Result<String, LoanError> = body()

    @Cacheable(cacheNames = ["loans"], key = "'one'")
    suspend fun cached(body: suspend () -> Result<String, LoanError>): Result<String, LoanError> = body()
}

@RestController
class LoanRoutes {
    @Risky
    @GetMapping("/loans/{what}")
    suspend fun find(@PathVariable("what") what: String): Result<List<String>, LoanError> {
        delay(1)
        return when (what) {
            "ok" -> Result.ok(listOf("Emma"))
            "offline" -> throw IOException("secret")
            "other" -> Result.err<List<String>, Failure>(Failure.notFound("Gone")).let { Result.ok(it.orReturn()) }
            else -> Result.err(onLoan)
        }
    }

    @GetMapping("/unit")
    suspend fun unit(): Result<Unit, LoanError> = Result.ok(Unit)

    @PostMapping("/echo")
    fun echo(@RequestBody stored: List<Result<Unit, LoanError>>): List<Result<Unit, LoanError>> {
        echoed = stored
        return stored
    }

    companion object {
        @Volatile var echoed: List<Result<Unit, LoanError>> = listOf()
    }
}

@JvmInline
value class Isbn(val text: String)

@Problem(status = 409, detail = "{left} of {isbn} in {shop}, or {others}")
data class FewLeft(val isbn: Isbn, val left: UInt, val shop: String, val others: List<Isbn>)

@Problem(status = 410, detail = "{isbn} had {copies}")
class OutOfPrint(val isbn: Isbn, val copies: UInt) : RuntimeException()

@RestController
class StockRoutes {
    @GetMapping("/few/plain")
    fun plain() = FewLeft(Isbn("A-17"), UInt.MAX_VALUE, "north", listOf(Isbn("B-2")))

    @GetMapping("/few")
    fun few(): Result<String, FewLeft> = Result.err(plain())

    @GetMapping("/out-of-print")
    fun outOfPrint(): String = throw OutOfPrint(Isbn("A-17"), UInt.MAX_VALUE)
}

interface LoanClient {
    @GetExchange("/loans/{what}")
    suspend fun find(@PathVariable("what") what: String): Result<List<String>, LoanError>

    @GetExchange("/unit")
    suspend fun unit(): Result<Unit, LoanError>
}

@Configuration
@EnableCaching
class LoanParts {
    @Bean
    internal fun seen() = MonoTest.Seen()

    @Bean
    fun caches() = CaffeineCacheManager().apply { setAsyncCacheMode(true) }
}

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class KotlinTest {
    private val app = App.react(
        Loans::class.java,
        LoanRoutes::class.java,
        LoanParts::class.java,
        App.Metered::class.java,
        "test.with=r2dbc,springdoc",
    )
    private val loans = app.bean(Loans::class.java)
    private val seen = app.bean(MonoTest.Seen::class.java).all()
    private val database = DatabaseClient.create(app.bean(ConnectionFactory::class.java))

    @BeforeEach
    fun clear() = seen.clear()

    @AfterAll
    fun stop() = app.close()

    @Test
    fun `a suspending function is converted, counted and tapped`(): Unit = runBlocking {
        val before = app.count("risky.calls", "method", "run", "outcome", "err")
        val gone = Failure.notFound("Gone")

        assertThat(loans.run { delay(1); Result.ok("Emma") }.unwrap()).isEqualTo("Emma")
        assertThat(loans.run { throw IOException() }.unwrapErr()).isSameAs(LoanError.Offline)
        assertThat(loans.run { delay(1); throw IOException() }.unwrapErr()).isSameAs(LoanError.Offline)
        assertThat(loans.run { delay(1); Result.ok(Result.err<String, Failure>(gone).orReturn()) }.unwrapErr())
            .isEqualTo(LoanError.Other(gone))

        assertThat(seen).hasSize(4).startsWith("run Emma")
        assertThat(app.count("risky.calls", "method", "run", "outcome", "err")).isEqualTo(before + 3)
    }

    @Test
    fun `a cancellation is never an Err`(): Unit = runBlocking {
        assertThatThrownBy { runBlocking { loans.general { throw CancellationException() } } }
            .isInstanceOf(CancellationException::class.java)

        val started = CompletableDeferred<Unit>()
        val stopped = CompletableDeferred<Unit>()
        val job = launch {
            loans.run {
                try {
                    started.complete(Unit)
                    awaitCancellation()
                } finally {
                    stopped.complete(Unit)
                }
            }
        }
        started.await()
        job.cancelAndJoin()
        stopped.await()
        assertThat(seen).isEmpty()
    }

    @Test
    fun `only Kotlin's own cancellation passes through a function that does not suspend`() {
        class Raised : CancellationException()

        assertThatThrownBy { loans.blocking { throw Raised() } }.isInstanceOf(Raised::class.java)
        assertThat(loans.blocking { throw CancellationException() }.isErr).isTrue()
    }

    @Test
    fun `an Err rolls back and an Ok commits`(): Unit = runBlocking {
        database.sql("create table loan (name varchar(20))").await()
        suspend fun write(name: String) = database.sql("insert into loan values (:name)").bind("name", name).await()

        assertThat(loans.writing { write("err"); Result.err(onLoan) }.unwrapErr()).isEqualTo(onLoan)
        assertThat(loans.writing { write("thrown"); throw IOException() }.unwrapErr()).isSameAs(LoanError.Offline)
        assertThat(loans.writing { write("ok"); Result.ok("kept") }.unwrap()).isEqualTo("kept")

        val rows = database.sql("select name from loan").map { row -> "${row.get(0)}" }.all().collectList()
        assertThat(rows.block()).containsExactly("ok")
        assertThat(seen).containsExactly("writing kept")
    }

    @Test
    fun `an Err is not cached`(): Unit = runBlocking {
        assertThat(loans.cached { Result.err(onLoan) }.unwrapErr()).isEqualTo(onLoan)
        assertThat(loans.cached { Result.ok("first") }.unwrap()).isEqualTo("first")
        assertThat(loans.cached { Result.ok("second") }.unwrap()).isEqualTo("first")
    }

    @Test
    fun `handlers answer on both stacks`() {
        App.serve(LoanRoutes::class.java, HandlersTest.OwnLoops::class.java).use { mvc ->
            for (server in listOf(app, mvc)) {
                server.get("/loans/ok").hasJson("['Emma']")
                val refused = server.get("/loans/taken").isProblem(409, "on-loan")
                assertThat(refused.at("\$.detail")).isEqualTo("Emma is back in 3 days")
                assertThat(refused.at("\$.days")).isEqualTo(3)
                assertThat(refused.header("Retry-After")).isEqualTo("3")
                server.get("/loans/offline").isProblem(503, "offline")
                server.get("/loans/other").isProblem(404, "not-found")
                assertThat(server.get("/unit").status()).isEqualTo(204)
            }
        }
    }

    @Test
    fun `a data class is described as a record is`() {
        val api = app.get("/v3/api-docs")

        assertThat(api.text()).doesNotContain("Result", "holder", "Unit")
        assertThat(api.at("\$.components.schemas.OnLoanProblem.properties.days.type")).isEqualTo("integer")
        assertThat(api.at("\$.paths['/loans/{what}'].get.responses.200.content['*/*'].schema.type")).isEqualTo("array")
        assertThat(api.at("\$.paths['/unit'].get.responses.204.description")).isNotNull()
    }

    @Test
    fun `a value class is a member and a placeholder as in a plain body`() {
        App.react(StockRoutes::class.java).use { server ->
            val problem = server.get("/few").isProblem(409, "few-left")

            for (member in listOf("isbn", "left", "shop", "others")) {
                assertThat(problem.at(member)).isEqualTo(server.get("/few/plain").at(member))
            }
            assertThat(problem.at("detail")).isEqualTo("4294967295 of A-17 in north, or [B-2]")
            assertThat(server.get("/out-of-print").at("detail")).isEqualTo("A-17 had 4294967295")
        }
    }

    @Test
    fun `the stored form reads back`() {
        val stored = """[{"ok":null},{"err":{"code":"offline"}},{"err":{"code":"on-loan","book":"Emma","days":3}}]"""

        val answer = app.post("/echo", stored)
        val errorId = answer.at("[1].err.errorId")
        answer.hasJson(stored.replace("\"offline\"", "\"offline\",\"errorId\":\"$errorId\""))
        val (unit, offline, taken) = LoanRoutes.echoed
        assertThat(unit.unwrap()).isSameAs(Unit)
        assertThat(offline.unwrapErr()).isSameAs(LoanError.Offline)
        assertThat(taken.unwrapErr()).isEqualTo(LoanError.OnLoan("Emma", 3))
    }

    @Test
    fun `an HTTP interface may suspend`(): Unit = runBlocking {
        val client = app.bean(RiskyWebClients::class.java)
            .create(LoanClient::class.java, WebClient.create("http://127.0.0.1:${app.port()}"))

        assertThat(client.find("ok").unwrap()).containsExactly("Emma")
        assertThat(client.find("taken").unwrapErr()).isEqualTo(LoanError.OnLoan("Emma", 3))
        assertThat(client.find("offline").unwrapErr()).isSameAs(LoanError.Offline)
        assertThat(client.unit().unwrap()).isSameAs(Unit)
    }

    @Test
    fun `the null of an Ok with no value is no trap`() {
        assertThat(Result.ok<String>().map { 1 }.unwrap()).isEqualTo(1)
        assertThat(Result.ok<String>().andThen { Result.ok<Int, String>(2) }.unwrap()).isEqualTo(2)
        assertThat(Result.ok<String>().match({ "ok" }, { it })).isEqualTo("ok")

        assertThat(Result.ok<String>().tap { }.unwrap()).isNull()
    }
}
