package dev.risky.spring.ai;

import static org.springframework.beans.factory.config.BeanDefinition.ROLE_INFRASTRUCTURE;

import dev.risky.spring.ConditionalOnEnabled;
import org.springframework.ai.mcp.server.common.autoconfigure.annotations.McpServerAnnotationScannerAutoConfiguration.ServerMcpAnnotatedBeans;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.annotation.Role;

/** Gives Spring AI's MCP server the plain views of its beans. */
@AutoConfiguration(
        beforeName =
                "org.springframework.ai.mcp.server.common.autoconfigure.annotations.McpServerAnnotationScannerAutoConfiguration")
@ConditionalOnClass(name = "io.modelcontextprotocol.spec.McpSchema")
@ConditionalOnEnabled("risky.ai.enabled")
public final class RiskyAiAutoConfiguration {

    static final String ANNOTATED_BEANS = "riskyMcpAnnotatedBeans";

    @Bean
    @Lazy
    @ConditionalOnMissingBean
    static McpEntryMethodCheck riskyMcpEntryMethodCheck(BeanFactory beans) {
        return new McpEntryMethodCheck(beans.containsBean(ANNOTATED_BEANS));
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(ServerMcpAnnotatedBeans.class)
    @ConditionalOnProperty(
            name = "spring.ai.mcp.server.annotation-scanner.enabled",
            havingValue = "true",
            matchIfMissing = true)
    static final class ScannerConfiguration {

        @Bean(ANNOTATED_BEANS)
        @Role(ROLE_INFRASTRUCTURE)
        @ConditionalOnMissingBean
        static ServerMcpAnnotatedBeans riskyMcpAnnotatedBeans(BeanFactory beans) {
            return new PlainViewServerMcpAnnotatedBeans(beans);
        }
    }
}
