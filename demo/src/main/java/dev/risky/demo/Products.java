package dev.risky.demo;

import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Modifying;
import org.springframework.data.jpa.repository.Query;

interface Products extends JpaRepository<Product, String> {

    /** Checks and lowers the stock in one statement, so two orders cannot both get the last item. */
    @Modifying
    @Query("update Product set stock = stock - :units where sku = :sku and stock >= :units")
    int take(String sku, int units);

    @Query("select stock from Product where sku = :sku")
    int stockOf(String sku);
}
