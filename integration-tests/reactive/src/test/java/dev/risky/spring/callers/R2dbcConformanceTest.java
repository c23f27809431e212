package dev.risky.spring.callers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.spring.App;
import dev.risky.spring.conformance.Cell;
import io.r2dbc.spi.ConnectionFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.support.BeanDefinitionBuilder;
import org.springframework.context.annotation.Bean;
import org.springframework.data.r2dbc.core.R2dbcEntityTemplate;
import org.springframework.data.r2dbc.repository.Modifying;
import org.springframework.data.r2dbc.repository.Query;
import org.springframework.data.r2dbc.repository.support.R2dbcRepositoryFactoryBean;
import org.springframework.data.repository.Repository;
import org.springframework.transaction.annotation.Transactional;
import reactor.core.publisher.Mono;

class R2dbcConformanceTest extends RepositorySuite {

    static class R2dbcRepositories extends Repositories {
        @Override
        BeanDefinitionBuilder factoryBean() {
            return BeanDefinitionBuilder.rootBeanDefinition(R2dbcRepositoryFactoryBean.class)
                    .addPropertyReference("entityOperations", "template");
        }

        @Bean
        static R2dbcEntityTemplate template(ConnectionFactory connections) {
            return new R2dbcEntityTemplate(connections);
        }
    }

    public record Name(String name) {}

    /** Has what the suite does not generate: other values inside a Mono's Result, and methods of the base class. */
    public interface Animals extends Repository<Animal, Long> {
        @Transactional
        Mono<Result<Void, Failure>> deleteByName(String name);

        @Modifying
        @Query("update animal set name = :name")
        Mono<Result<Integer, Failure>> rename(String name);

        Mono<Result<Long, Failure>> countByName(String name);

        Mono<Result<Optional<Name>, Failure>> findByName(String name);

        Mono<Result<Animal, Failure>> findById(Long id);

        Mono<Result<Animal, Failure>> save(Animal animal);
    }

    @Override
    protected String name() {
        return "Spring Data R2DBC";
    }

    @Override
    protected App start(Map<Cell, Class<?>> cells) {
        List<Class<?>> types = new ArrayList<>(cells.values());
        types.add(Animals.class);
        return App.start(
                R2dbcRepositories.class,
                Repositories.property(types),
                "test.with=r2dbc",
                "spring.r2dbc.url=r2dbc:h2:mem:///" + getClass().getSimpleName() + ";DB_CLOSE_DELAY=-1",
                "spring.r2dbc.username=sa");
    }

    @Test
    void aDeleteIsOkOnceItsRowsAreGone() {
        fill(2);
        Mono<Result<Void, Failure>> delete = app.bean(Animals.class).deleteByName("Rex");
        assertThat(rows()).isEqualTo(2);

        assertThat(delete.block()).isEqualTo(Result.ok());
        assertThat(rows()).isZero();
    }

    @Test
    void theValueMayBeACountOrAnOptionalProjection() {
        fill(1);
        Animals animals = app.bean(Animals.class);

        assertThat(animals.rename("Tom").block()).isEqualTo(Result.ok(1));
        assertThat(animals.countByName("Rex").block()).isEqualTo(Result.ok(0L));
        assertThat(animals.findByName("Rex").block()).isEqualTo(Result.ok(Optional.empty()));
        assertThat(animals.findByName("Tom").block()).isEqualTo(Result.ok(Optional.of(new Name("Tom"))));
    }

    @Test
    void aMethodOfTheBaseClassGivesOkOrNotFound() {
        fill(0);
        Animals animals = app.bean(Animals.class);
        Animal tom = new Animal();
        tom.name = "Tom";

        assertThat(animals.findById(1L).block().unwrapErr().kind()).isEqualTo(Failure.Kind.NOT_FOUND);
        assertThat(animals.save(tom).block().unwrap()).hasToString("Tom 1");
        assertThat(animals.findById(1L).block().unwrap()).hasToString("Tom 1");
    }
}
