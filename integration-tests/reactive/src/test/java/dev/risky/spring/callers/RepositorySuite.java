package dev.risky.spring.callers;

import dev.risky.Failure;
import dev.risky.spring.conformance.Cell;
import dev.risky.spring.conformance.Shape;
import dev.risky.spring.conformance.WayOut;
import java.util.Collection;
import java.util.Map;
import java.util.stream.Collectors;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.support.BeanDefinitionBuilder;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.BeanDefinitionRegistryPostProcessor;
import org.springframework.context.EnvironmentAware;
import org.springframework.core.env.Environment;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.util.ClassUtils;

/**
 * The suite for Spring Data's query methods. The table has one row that fits, or none, or two, or the table is missing.
 * A method without a value deletes the rows.
 */
abstract class RepositorySuite extends InterfaceSuite {

    /** Registers the repositories that {@code test.repositories} lists, since a scan would find the refused ones too. */
    abstract static class Repositories implements BeanDefinitionRegistryPostProcessor, EnvironmentAware {
        private Environment environment;

        abstract BeanDefinitionBuilder factoryBean();

        @Override
        public void setEnvironment(Environment environment) {
            this.environment = environment;
        }

        @Override
        public void postProcessBeanDefinitionRegistry(BeanDefinitionRegistry registry) {
            for (String name : environment.getRequiredProperty("test.repositories", String[].class)) {
                Class<?> type = ClassUtils.resolveClassName(name, null);
                BeanDefinition definition =
                        factoryBean().addConstructorArgValue(type).getBeanDefinition();
                definition.setAttribute(FactoryBean.OBJECT_TYPE_ATTRIBUTE, type);
                registry.registerBeanDefinition(name, definition);
            }
        }

        static String property(Collection<Class<?>> types) {
            return types.stream().map(Class::getName).collect(Collectors.joining(",", "test.repositories=", ""));
        }
    }

    final String jdbcUrl = "jdbc:h2:mem:" + getClass().getSimpleName() + ";DB_CLOSE_DELAY=-1";
    private final JdbcTemplate database = new JdbcTemplate(new DriverManagerDataSource(jdbcUrl, "sa", ""));

    @Override
    protected String source(Cell cell) {
        String animal = Animal.class.getName();
        return "interface %s extends org.springframework.data.repository.Repository<%s, Long> { %s%s %s(String name); }"
                .formatted(
                        cell.className(),
                        animal,
                        cell.riskyAnnotation()
                                + (deletes(cell) ? "@org.springframework.transaction.annotation.Transactional " : ""),
                        cell.returnType(animal),
                        deletes(cell) ? "deleteByName" : "findByName");
    }

    private static boolean deletes(Cell cell) {
        return cell.shape().form() == Shape.Form.VOID;
    }

    @Override
    protected Class<?> suspending(Cell cell) throws ClassNotFoundException {
        return Class.forName(getClass().getPackageName() + ".RepositoryCells$" + cell.className());
    }

    /** A query has no failure that comes after its value. */
    @Override
    protected boolean has(WayOut way) {
        return super.has(way) && way != WayOut.FAIL_LATER;
    }

    @Override
    protected Map<String, Object> call(Cell cell, WayOut way) {
        if (way == WayOut.FAULT) {
            database.execute("drop table if exists animal");
            return Map.of(VALUE, outcomeOf(cell, way, app.bean(classOf(cell)), "Rex"));
        }
        fill(way == WayOut.OK ? 1 : way == WayOut.CLIENT_ERROR ? 0 : 2);
        return Map.of(VALUE, outcomeOf(cell, way, app.bean(classOf(cell)), "Rex"), "rows", rows());
    }

    /** Creates the table, with this many animals that are named Rex. */
    void fill(int count) {
        database.execute("drop table if exists animal");
        database.execute("create table animal(id bigint auto_increment primary key, name varchar(9))");
        for (int i = 0; i < count; i++) {
            database.update("insert into animal(name) values ('Rex')");
        }
    }

    int rows() {
        return database.queryForObject("select count(*) from animal", Integer.class);
    }

    @Override
    String describe(Failure failure) {
        return failure.kind() == Failure.Kind.NOT_FOUND
                ? NOTHING
                : describe(failure.cause().orElseThrow());
    }

    @Override
    boolean convertsExceptions(Cell cell, WayOut way) {
        return cell.variant() == Cell.Variant.RISKY;
    }
}
