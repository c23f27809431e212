package dev.risky.spring.reactive

import dev.risky.spring.App
import dev.risky.spring.PlainViews
import org.assertj.core.api.Assertions.assertThat
import org.junit.jupiter.api.Test
import org.springframework.core.MethodParameter

class KotlinViewTest {

    class Search {
        fun now(text: String, author: String?, limit: Int = 10) = "$text $author $limit"

        suspend fun later(text: String, author: String?, limit: Int = 10) = now(text, author, limit)
    }

    @Test
    fun aParameterIsOptionalOnlyIfTheCallCanDoWithoutIt() {
        App.start().use { app ->
            val view = app.bean(PlainViews::class.java).of(Search())
            fun optional(name: String) =
                view.javaClass.methods.single { it.name == name }.parameters.map { MethodParameter.forParameter(it).isOptional }

            assertThat(optional("now")).containsExactly(false, true, false)
            assertThat(optional("later")).containsExactly(false, true, true)
        }
    }
}
