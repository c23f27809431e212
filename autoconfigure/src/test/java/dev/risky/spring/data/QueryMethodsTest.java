package dev.risky.spring.data;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import dev.risky.spring.ShopError;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.ComponentScan.Filter;
import org.springframework.context.annotation.FilterType;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Pageable;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Modifying;
import org.springframework.data.jpa.repository.Query;
import org.springframework.data.jpa.repository.config.EnableJpaRepositories;
import org.springframework.data.repository.Repository;
import org.springframework.transaction.annotation.Transactional;

class QueryMethodsTest {

    private static final Result<?, ?> NOT_FOUND = Result.err(Failure.notFound("Not found"));

    @Entity(name = "Pet")
    public static class Pet {
        @Id
        String name;

        String kind;

        Pet() {}

        Pet(String name, String kind) {
            this.name = name;
            this.kind = kind;
        }

        public String getName() {
            return name;
        }
    }

    public interface Named {
        String getName();
    }

    public record Card(String name) {}

    @NullMarked
    interface Pets extends JpaRepository<Pet, String> {
        Result<Pet, Failure> findByName(String name);

        Result<Optional<Pet>, Failure> findPerhapsByName(String name);

        Result<Set<Pet>, Failure> findByKind(String kind);

        Result<Page<Pet>, Failure> findByKind(String kind, Pageable page);

        Result<List<Named>, Failure> findNamedByKindOrderByName(String kind);

        <T> Result<T, Failure> findByName(String name, Class<T> projection);

        Result<Integer, Failure> countByKind(String kind);

        Result<Boolean, Failure> existsByKind(String kind);

        @Query("select p.kind from Pet p where p.name = ?1")
        Result<String, Failure> kindOf(String name);

        @Transactional
        Result<Void, Failure> deleteByName(String name);

        @Risky
        Result<Pet, Failure> findOneByKind(String kind);

        Optional<Pet> findPlainByName(String name);
    }

    @EnableJpaRepositories(
            considerNestedRepositories = true,
            excludeFilters = @Filter(type = FilterType.ASSIGNABLE_TYPE, classes = Misfit.class))
    static class WithPets {}

    @Test
    void aQueryGivesOkOrNotFound() {
        try (App app = App.start(WithPets.class, "test.with=database", App.Metered.class)) {
            Pets pets = app.bean(Pets.class);
            pets.saveAll(List.of(new Pet("rex", "dog"), new Pet("fido", "dog"), new Pet("tom", "cat")));

            assertThat(pets.findByName("rex").unwrap().kind).isEqualTo("dog");
            assertThat(pets.findByName("rex", Card.class)).isEqualTo(Result.ok(new Card("rex")));
            assertThat(pets.kindOf("tom")).isEqualTo(Result.ok("cat"));
            assertThat(List.<Object>of(
                            pets.findByName("nobody"),
                            pets.findByName("nobody", Named.class),
                            pets.kindOf("nobody"),
                            pets.findOneByKind("fish")))
                    .containsOnly(NOT_FOUND);

            assertThat(pets.findByKind("dog").unwrap()).hasSize(2);
            assertThat(pets.findByKind("fish")).isEqualTo(Result.ok(Set.of()));
            assertThat(pets.findPerhapsByName("nobody")).isEqualTo(Result.ok(Optional.empty()));
            Page<Pet> page = pets.findByKind("dog", PageRequest.of(0, 1)).unwrap();
            assertThat(page.getNumberOfElements() + " of " + page.getTotalElements())
                    .isEqualTo("1 of 2");
            assertThat(pets.findNamedByKindOrderByName("dog").unwrap())
                    .extracting(Named::getName)
                    .containsExactly("fido", "rex");
            assertThat(pets.countByKind("dog")).isEqualTo(Result.ok(2));
            assertThat(pets.existsByKind("fish")).isEqualTo(Result.ok(false));
            assertThat(pets.findOneByKind("dog").unwrapErr().kind()).isEqualTo(Failure.Kind.UNEXPECTED);
            assertThat(app.count("risky.calls", "method", "findOneByKind", "error", "not-found"))
                    .isEqualTo(1);

            assertThat(pets.deleteByName("tom")).isEqualTo(Result.ok());
            assertThat(pets.findPlainByName("tom")).isEmpty();
        }
    }

    interface Misfit extends Repository<Pet, String> {
        Result<Pet, ShopError> findByName(String name);

        @Modifying
        @Query("delete from Pet")
        Result<Integer, Failure> clear();
    }

    @EnableJpaRepositories(considerNestedRepositories = true)
    static class WithMisfit {}

    @Test
    void whatAQueryCannotGiveIsSaidAtStartUp() {
        assertThat(App.refusal(() -> App.start(WithMisfit.class, "test.with=database")))
                .contains("Misfit.findByName(String)", "Misfit.clear()", "default method");
    }
}
