package dev.risky.demo;

import java.util.Map;
import java.util.UUID;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;

/** Stands in for mail and paging: the messages that the shop would have sent. */
@Component
class Outbox {

    private final JdbcClient jdbc;

    Outbox(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    void send(String kind, String text) {
        jdbc.sql("insert into outbox (kind, text) values (?, ?)")
                .params(kind, text)
                .update();
    }

    /** Leaves a refund to the staff. It has its own transaction, since that of the order has been rolled back. */
    @Transactional(propagation = Propagation.REQUIRES_NEW)
    void askForRefund(UUID key) {
        send("refund", "Refund the charge " + key);
    }

    Map<String, Long> counts() {
        return Map.of("receipts", count("receipt"), "alerts", count("alert"));
    }

    private long count(String kind) {
        return jdbc.sql("select count(*) from outbox where kind = ?")
                .param(kind)
                .query(Long.class)
                .single();
    }
}
