package dev.risky.demo;

import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.web.client.support.RestClientHttpServiceGroupConfigurer;
import org.springframework.web.service.registry.ImportHttpServices;

@Configuration(proxyBeanMethods = false)
@ImportHttpServices(group = "payments", types = Payments.class)
class PaymentsConfiguration {
    /** The stand-in picks a free port. A real provider's address would be a property. */
    @Bean
    RestClientHttpServiceGroupConfigurer paymentsAddress(PaymentProvider provider) {
        return groups ->
                groups.filterByName("payments").forEachClient((group, client) -> client.baseUrl(provider.address()));
    }
}
