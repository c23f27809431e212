package dev.risky.spring.data;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.Risky;
import dev.risky.concurrent.AsyncResult;
import dev.risky.spring.App;
import dev.risky.spring.ShopError;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.NamedStoredProcedureQuery;
import jakarta.persistence.ParameterMode;
import jakarta.persistence.StoredProcedureParameter;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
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
import org.springframework.data.jpa.repository.query.Procedure;
import org.springframework.data.repository.Repository;
import org.springframework.samples.clinic.Clinic;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.support.TransactionTemplate;

class QueryMethodsTest {

    private static final Result<?, ?> NOT_FOUND = Result.err(Failure.notFound("Not found"));

    @Entity(name = "Pet")
    @NamedStoredProcedureQuery(
            name = "Pet.weigh",
            procedureName = "weigh",
            parameters = @StoredProcedureParameter(mode = ParameterMode.OUT, type = Integer.class))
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

        @Query("select length(p.kind) from Pet p where p.name = ?1")
        Result<Optional<Long>, Failure> lengthOfKind(String name);

        AsyncResult<Pet, Failure> findLaterByName(String name);

        @Procedure
        Result<Integer, Failure> weigh();

        @Procedure
        Result<List<Pet>, Failure> strays();
    }

    interface Patients extends Clinic.Patients<Pet> {}

    interface Kennel extends Repository<Pet, String> {
        Result<Pet, Failure> save(Pet pet);

        Result<Pet, Failure> findById(String name);

        Result<List<Pet>, Failure> findAll();

        Result<Integer, Failure> count();

        Result<Void, Failure> deleteById(String name);
    }

    @EnableJpaRepositories(
            considerNestedRepositories = true,
            excludeFilters = @Filter(type = FilterType.ASSIGNABLE_TYPE, classes = Misfit.class))
    static class WithPets {}

    @Test
    void aQueryThatASampleOfSpringDeclaresGivesAResultToo() {
        try (App app = App.start(WithPets.class, "test.with=database")) {
            assertThat(app.bean(Patients.class).findPatientByName("nobody")).isEqualTo(NOT_FOUND);
        }
    }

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
            assertThat(pets.lengthOfKind("tom")).isEqualTo(Result.ok(Optional.of(3L)));
            assertThat(pets.findLaterByName("tom").join().unwrap().kind).isEqualTo("cat");
            assertThat(pets.countByKind("dog")).isEqualTo(Result.ok(2));
            assertThat(pets.existsByKind("fish")).isEqualTo(Result.ok(false));
            assertThat(pets.findOneByKind("dog").unwrapErr().kind()).isEqualTo(Failure.Kind.UNEXPECTED);
            assertThat(app.count("risky.calls", "method", "findOneByKind", "error", "not-found"))
                    .isEqualTo(1);

            assertThat(pets.deleteByName("tom")).isEqualTo(Result.ok());
            assertThat(pets.findPlainByName("tom")).isEmpty();
        }
    }

    @Test
    void aMethodOfTheBaseClassGivesOkOrNotFound() {
        try (App app = App.start(WithPets.class, "test.with=database")) {
            Kennel kennel = app.bean(Kennel.class);
            app.bean(TransactionTemplate.class).executeWithoutResult(status -> {
                // This Err must leave the transaction able to commit.
                assertThat(kennel.findById("rex")).isEqualTo(NOT_FOUND);
                assertThat(kennel.save(new Pet("rex", "dog")).unwrap().name).isEqualTo("rex");
            });

            assertThat(kennel.findById("rex").unwrap().kind).isEqualTo("dog");
            assertThat(kennel.findAll().unwrap()).hasSize(1);
            assertThat(kennel.deleteById("rex")).isEqualTo(Result.ok());
            assertThat(kennel.count()).isEqualTo(Result.ok(0));
        }
    }

    interface Misfit extends Repository<Pet, String> {
        Result<Pet, ShopError> findByName(String name);

        @Modifying
        @Query("delete from Pet")
        Result<Integer, Failure> clear();

        @Procedure
        Result<Integer, Failure> measure();

        Result<Pet, Failure> delete(Pet pet);

        CompletableFuture<Result<List<Pet>, Failure>> findByKind(String kind);
    }

    @EnableJpaRepositories(considerNestedRepositories = true)
    static class WithMisfit {}

    @Test
    void whatAQueryCannotGiveIsSaidAtStartUp() {
        assertThat(App.refusal(() -> App.start(WithMisfit.class, "test.with=database")))
                .contains(
                        "Misfit.findByName(String): the only error",
                        "Misfit.clear(): a blocking @Modifying",
                        "Misfit.measure(): Spring Data would ask the @Procedure",
                        "Misfit.delete(Pet): Spring Data's own delete gives no value",
                        "Misfit.findByKind(String): Spring Data looks into only one wrapper",
                        "default method")
                .doesNotContain("Pets.", "Kennel.");
    }
}
