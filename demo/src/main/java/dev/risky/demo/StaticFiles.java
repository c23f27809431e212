package dev.risky.demo;

import org.springframework.context.annotation.Configuration;
import org.springframework.web.servlet.config.annotation.ResourceHandlerRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

/** Serves the page's files by name. Boot's mapping asks the class loader about every unknown address, and the heap keeps each. */
@Configuration(proxyBeanMethods = false)
class StaticFiles implements WebMvcConfigurer {
    @Override
    public void addResourceHandlers(ResourceHandlerRegistry registry) {
        registry.addResourceHandler("/index.html", "/shop.css", "/shop.js", "/traffic.js")
                .addResourceLocations("classpath:/static/");
    }
}
