package dev.risky.spring.callers;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;

/** An entity for both JPA and R2DBC. */
@Entity
public class Animal {
    @Id
    @org.springframework.data.annotation.Id
    Long id;

    String name;

    @Override
    public String toString() {
        return name + " " + id;
    }
}
