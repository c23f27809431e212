package dev.risky.spring.callers;

import dev.risky.spring.App;
import dev.risky.spring.conformance.Cell;
import java.util.Map;
import org.springframework.beans.factory.support.BeanDefinitionBuilder;
import org.springframework.context.annotation.Bean;
import org.springframework.data.jpa.repository.support.JpaRepositoryFactoryBean;
import org.springframework.orm.jpa.persistenceunit.PersistenceManagedTypes;

class JpaConformanceTest extends RepositorySuite {

    static class JpaRepositories extends Repositories {
        @Override
        BeanDefinitionBuilder factoryBean() {
            return BeanDefinitionBuilder.rootBeanDefinition(JpaRepositoryFactoryBean.class);
        }

        @Bean
        static PersistenceManagedTypes entities() {
            return PersistenceManagedTypes.of(Animal.class.getName());
        }
    }

    @Override
    protected String name() {
        return "Spring Data JPA";
    }

    @Override
    protected App start(Map<Cell, Class<?>> cells) {
        return App.start(
                JpaRepositories.class,
                Repositories.property(cells.values()),
                "test.with=database",
                "spring.datasource.url=" + jdbcUrl,
                "spring.datasource.username=sa",
                "spring.jpa.hibernate.ddl-auto=none",
                "spring.data.jpa.repositories.enabled=false");
    }
}
