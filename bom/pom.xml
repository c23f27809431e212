<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.risky</groupId>
    <artifactId>risky-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>risky-bom</artifactId>
  <packaging>pom</packaging>
  <name>Risky BOM</name>
  <description>The versions of Risky's own artifacts, and of nothing else</description>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>dev.risky</groupId>
        <artifactId>risky-checker</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.risky</groupId>
        <artifactId>risky-core</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.risky</groupId>
        <artifactId>risky-spring-boot-autoconfigure</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.risky</groupId>
        <artifactId>risky-spring-boot-starter</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.risky</groupId>
        <artifactId>risky-spring-boot-starter-webflux</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.risky</groupId>
        <artifactId>risky-test</artifactId>
        <version>${project.version}</version>
      </dependency>
    </dependencies>
  </dependencyManagement>
</project>
