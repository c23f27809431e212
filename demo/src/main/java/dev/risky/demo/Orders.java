package dev.risky.demo;

import org.springframework.data.jpa.repository.JpaRepository;

interface Orders extends JpaRepository<PlacedOrder, Long> {}
