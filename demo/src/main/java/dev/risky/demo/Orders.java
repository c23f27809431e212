package dev.risky.demo;

import java.util.UUID;
import org.springframework.data.jpa.repository.JpaRepository;

interface Orders extends JpaRepository<PlacedOrder, Long> {
    boolean existsByCartId(UUID cartId);
}
